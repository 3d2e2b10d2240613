import type { Problem } from "../../engine";
import type { Estimate, Refiner } from "../../refinement/refine";
import type { Obstacle } from "../../refinement/stop";
import type { Box } from "../grid/box";
import { fits, resolutionAt } from "../grid/resolution";
import { FACES_SHARE, FEWEST_LEVELS, FEWEST_LEVELS_OF_ONE_ASSET, LEAST_COST_GROWTH, MOST_LEVELS } from "../tuning";
import {
  addErrors,
  type Errors,
  type ProbedPrices,
  probedPricesOf,
  refinementErrors,
  UNKNOWN,
  worstOf,
} from "./estimate";
import { extrapolated } from "./extrapolate";
import type { Level, Runner } from "./runner";

/** The runs so far, the finest last. */
export interface GridEstimate extends Estimate {
  readonly levels: readonly Level[];
  /** Of their extrapolation. Absent with fewer than two. */
  readonly errors?: Errors;
}

/** Refines grid, steps and ranks together, and estimates the error from the changes in the extrapolated results. */
export function gridRefiner(
  problem: Problem,
  runner: Runner,
  box: Box,
  orders: readonly number[],
): Refiner<GridEstimate> {
  const { settings, model } = problem;
  const [raw, refined]: ProbedPrices[][] = [[], []];
  const wanted = model.spots.length === 1 ? FEWEST_LEVELS_OF_ONE_ASSET : FEWEST_LEVELS;
  // No level sees what the faces cost, so that counts with the bound that placed them.
  const faces = FACES_SHARE * settings.tolerance;
  let lastSeconds = 0;

  function improve({ levels: coarser }: GridEstimate): GridEstimate | Obstacle {
    const level = coarser.length;
    if (level > FEWEST_LEVELS && isCapped(coarser[level - 1], problem)) return "rank";
    if (runner.deadline.left() < LEAST_COST_GROWTH * lastSeconds) return "budget";
    const resolution = resolutionAt(problem, box, level);
    if (level >= MOST_LEVELS || (level > 0 && !fits(resolution))) return "grid";

    const started = runner.deadline.elapsed();
    const finest = runner.runInBudget(`solving at ${Math.max(...resolution.bits)} bits`, box, resolution, settings);
    const levels = [...coarser, finest];
    raw.push(probedPricesOf(problem, finest.fields));
    refined.push(probedPricesOf(problem, extrapolated(levels, orders)));
    lastSeconds = runner.deadline.elapsed() - started;
    const errors =
      level > 0 ? addErrors(refinementErrors(raw, refined, orders[0]), { spots: faces, region: faces }) : undefined;
    return {
      levels,
      errors,
      error: worstOf(errors ?? UNKNOWN),
      trusted: levels.length >= FEWEST_LEVELS,
      wantsMargin: levels.length < wanted,
    };
  }

  // Each result builds on all the runs before it.
  return { first: { levels: [], error: worstOf(UNKNOWN), trusted: false }, improve, supersedes: () => true };
}

/** Whether `solver.maxRank` held a run back. */
export function isCapped({ maxRank }: Level, { settings }: Problem): boolean {
  return maxRank >= (settings.maxRank ?? Infinity);
}
