import type { Problem } from "../../engine";
import type { Box } from "../grid/box";
import { addErrors, type Errors, ladderErrors, meets, type ProbedPrices, probedPricesOf } from "./estimate";
import { extrapolated } from "./extrapolate";
import { FACES_SHARE } from "../grid/pilot";
import { fits, resolutionAt } from "../grid/resolution";
import type { Level, Runner } from "./runner";

/** Why a ladder ended short of its tolerance. */
export type StopReason = "budget" | "finest" | "maxRank";

export interface Ladder {
  readonly levels: readonly Level[];
  /** Of the levels' extrapolation. Absent with fewer than two levels. */
  readonly errors?: Errors;
  readonly stop?: StopReason;
}

/** Two runs give one extrapolated result, and a third gives another to check it by. */
const FEWEST_RUNGS = 3;
/** One asset's runs cost next to nothing, and its Greeks gain from finer ones. */
const FEWEST_RUNGS_OF_ONE_ASSET = 5;
const MOST_RUNGS = 12;
/** A rung has twice the steps and one more bit, so it never costs less than this many of the one before. */
const LEAST_GROWTH = 3;

/** Refines grid, steps and ranks together until the extrapolated results agree within the tolerance. */
export function climb(problem: Problem, runner: Runner, box: Box, ratios: readonly number[]): Ladder {
  const { settings, market } = problem;
  const [levels, raw, refined]: [Level[], ProbedPrices[], ProbedPrices[]] = [[], [], []];
  const fewest = market.spots.length === 1 ? FEWEST_RUNGS_OF_ONE_ASSET : FEWEST_RUNGS;
  // No rung sees what the faces cost, so that counts with the bound that placed them.
  const faces = FACES_SHARE * settings.tolerance;
  let errors: Errors | undefined;
  const ended = (stop: StopReason): Ladder => {
    const enough = errors && levels.length >= FEWEST_RUNGS && meets(errors, settings.tolerance);
    return { levels, errors, stop: enough ? undefined : stop };
  };
  for (let level = 0; level < MOST_RUNGS; level++) {
    const resolution = resolutionAt(problem, box, level);
    const bits = Math.max(...resolution.bits);
    if (level > 0 && !fits(resolution)) break;
    const before = runner.secondsLeft();
    const rung = runner.attempt(`solving at ${bits} bits`, box, resolution, { settings });
    if (!rung) return ended("budget");
    levels.push(rung);
    raw.push(probedPricesOf(problem, rung.fields));
    refined.push(probedPricesOf(problem, extrapolated(levels, ratios)));
    if (levels.length > 1) errors = addErrors(ladderErrors(raw, refined, ratios[0]), { spots: faces, region: faces });
    if (errors && levels.length >= fewest && meets(errors, settings.tolerance)) return { levels, errors };
    if (levels.length > FEWEST_RUNGS && isCapped(rung, problem)) return ended("maxRank");
    const left = runner.secondsLeft();
    if (left < LEAST_GROWTH * (before - left)) return ended("budget");
  }
  return ended("finest");
}

/** Whether `solver.maxRank` held a run back. */
export function isCapped({ maxRank }: Level, { settings }: Problem): boolean {
  return maxRank >= (settings.maxRank ?? Infinity);
}
