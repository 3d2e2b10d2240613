import type { Problem } from "../../engine";
import { driftNeedsOf } from "../../refinement/drift-layer";
import { allowedGreekErrors, greekExcess } from "../../refinement/greeks";
import type { Estimate, Refiner } from "../../refinement/refine";
import type { Obstacle } from "../../refinement/stop";
import type { Box } from "../grid/box";
import { fits, resolutionAt, workOf } from "../grid/resolution";
import { DRIFT_LAYER, FACES_SHARE, FEWEST_LEVELS, FEWEST_LEVELS_OF_ONE_ASSET, GREEK_WORK } from "../tuning";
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
  const { tolerance } = settings;
  const [raw, refined]: ProbedPrices[][] = [[], []];
  const wanted = model.spots.length === 1 ? FEWEST_LEVELS_OF_ONE_ASSET : FEWEST_LEVELS;
  const { layer } = driftNeedsOf(problem);
  /** The work at which refinement for the Greeks ends. It is set once the price is confirmed. */
  let mostWork: number | undefined;

  function improve({ levels: coarser }: GridEstimate): GridEstimate | Obstacle {
    const level = coarser.length;
    if (level > FEWEST_LEVELS && isCapped(coarser[level - 1], problem)) return "rank";
    const resolution = resolutionAt(problem, box, level);
    if (level > 0 && !fits(resolution)) return "grid";

    const finest = runner.runInBudget(`solving at ${Math.max(...resolution.bits)} bits`, box, resolution, settings);
    const levels = [...coarser, finest];
    raw.push(probedPricesOf(problem, finest.fields));
    refined.push(probedPricesOf(problem, extrapolated(levels, orders)));
    if (level === 0) return { levels, error: worstOf(UNKNOWN), trusted: false };

    // No level sees what the faces cost, so they count with the share of the tolerance that placed them.
    const allowed = allowedGreekErrors(problem, refined[level].greeks, tolerance);
    const limits = { ...allowed, spots: tolerance, region: tolerance };
    const seen = addErrors(refinementErrors(problem, raw, refined, orders[0]), limits, FACES_SHARE);
    const errors = withMissedLayer(seen, finest, refined[level].scale);
    const [error, trusted] = [worstOf(errors), levels.length >= FEWEST_LEVELS];
    const isWanted = levels.length < wanted || greekExcess(errors, allowed) > 1;
    const wantsMargin = trusted && error <= tolerance && !problem.priceOnly && isWanted && affordsAnother(finest);
    return { levels, errors, error, trusted, wantsMargin };
  }

  function withMissedLayer(errors: Errors, { fields: [{ axes }] }: Level, scale: number): Errors {
    if (!layer) return errors;
    if (layer.isDated && axes.every(({ step }, asset) => step <= DRIFT_LAYER.resolved * layer.widths[asset]))
      return errors;
    const { price, ...greeks } = layer.missed;
    return addErrors(errors, { ...greeks, spots: price / scale, region: 0 });
  }

  /** Whether the Greeks alone are worth one more level. The last one took nearly all of the work so far. */
  function affordsAnother({ resolution, details: { timeSteps } }: Level): boolean {
    const { ofPrice, least, most } = GREEK_WORK;
    mostWork ??= Math.min(Math.max(ofPrice * workOf(resolution, timeSteps), least), most);
    return workOf(resolutionAt(problem, box, resolution.level + 1), 2 * timeSteps) <= mostWork;
  }

  // Each result builds on all the runs before it.
  return { first: { levels: [], error: worstOf(UNKNOWN), trusted: false }, improve, supersedes: () => true };
}

/** Whether `solver.maxRank` held a run back. */
export function isCapped({ maxRank }: Level, { settings }: Problem): boolean {
  return maxRank >= (settings.maxRank ?? Infinity);
}
