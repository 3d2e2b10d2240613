import { withMainPillars, withPillarsAt } from "../problem/coarse-curve";
import { around, type Goal } from "../problem/goal";
import { blackScholesVols } from "../problem/model";
import { hasContinuousBarrier, type Option, type Problem } from "../problem/problem";
import type { Reference } from "../types";
import { frameFor } from "./choose-frame";
import { curveCorrection, type Estimate } from "./curve-correction";
import { isSharp } from "./frame";
import { hasExerciseJump } from "./jumps";
import { levelsOf, MAX_AXES, type Level, type Setting } from "./levels";
import { isRidged } from "./ridge";
import { rollBack } from "./rollback";
import { gridDates } from "./schedule";

/**
 * Where an American exercise boundary runs along the first axis, its multiplier lags by a step. That first-order error
 * can hide behind the second-order one. On worst-of puts it is under half this share of the premium, over the refinement.
 */
const LAG = 0.025;
/** On a ridge that crosses the grid, the error can reach about this share of the premium, over the refinement's root. */
const RIDGE_LAG = 0.1;
/**
 * Two highly correlated axes confine the paths to a band of width √(1 − ρ²). Until the refinement times that width
 * reaches this, the error is not yet of second order, and can be `THIN_BAND_ERROR` times the extrapolation.
 */
const [RESOLVED_BAND, THIN_BAND_ERROR] = [2.5, 3];

/**
 * Where an American payoff jumps between nodes, the error depends on where the nodes fall. It is within this multiple
 * of the range of the prices and limits on this many grids.
 */
const [JUMP_ERROR, JUMP_LEVELS] = [2, 5];

/**
 * Prices a reduced problem on ever finer dense grids, and extrapolates each pair in the square of the spacing. Only a
 * curve's main pillars get time steps of their own, and the rest come in as a correction.
 * `undefined` if three grids do not fit the work limit.
 */
export function byGrid(problem: Problem<Option>, goal: Goal): Reference | undefined {
  const frame = frameFor(problem);
  if (!frame || frame.axes.length > MAX_AXES) return undefined;
  const { model, claim } = problem;
  // Otherwise the price depends on the curve only through its discount factors on the contract's dates.
  const seesWholeCurve = claim.early === "always" || hasContinuousBarrier(claim) || !blackScholesVols(model);
  const dates = gridDates(problem);
  const coarseProblem = withPillarsAt(problem, seesWholeCurve ? withMainPillars(model, dates) : dates);
  const exact = { problem, frame };
  const coarse = coarseProblem ? { problem: coarseProblem, frame: frameFor(coarseProblem) ?? frame } : exact;
  const levels = levelsOf(coarse, goal);
  if (levels.length < 3) return undefined;
  const correction =
    coarseProblem && seesWholeCurve ? curveCorrection(exact, coarse, goal) : { price: 0, uncertainty: 0 };
  return extrapolate(coarse, levels, correction, goal);
}

function extrapolate(
  { problem, frame }: Setting,
  levels: readonly Level[],
  correction: Estimate,
  goal: Goal,
): Reference | undefined {
  const crossed = isRidged(problem) && frame.axes[0].ridge === undefined;
  const lags = crossed || (problem.claim.early === "always" && frame.axes.slice(1).some(isSharp));
  const jumpsBetweenNodes = !frame.axes[0].jumps && hasExerciseJump(problem);
  const european = { ...problem, claim: { ...problem.claim, early: [] } };
  const correlations = frame.correlation?.(0).flatMap((row, k) => row.slice(0, k)) ?? [];
  const band = Math.min(...correlations.map((rho) => Math.sqrt(Math.max(0, 1 - rho * rho))));
  const prices: number[] = [];
  let premium = 0;
  const limits: number[] = [];
  let reference: Reference | undefined;
  for (const [level, { refinement, mesh, schedule }] of levels.entries()) {
    const { price, hiddenPremium } = rollBack(problem, mesh, schedule);
    prices.push(price);
    if (level === 0 && lags) premium = Math.abs(price - rollBack(european, mesh, schedule).price);
    if (level === 0) continue;
    const ratio = refinement / levels[level - 1].refinement;
    const limit = price + (price - prices[level - 1]) / (ratio ** 2 - 1);
    limits.push(limit);
    if (level < Math.min(3, levels.length - 1)) continue;
    const lag = premium * (crossed ? RIDGE_LAG / Math.sqrt(refinement) : LAG / refinement);
    const unresolved = refinement * band < RESOLVED_BAND ? THIN_BAND_ERROR * Math.abs(limit - price) : 0;
    const latest = [...limits.slice(-JUMP_LEVELS), ...prices.slice(-JUMP_LEVELS)];
    const erratic = jumpsBetweenNodes ? JUMP_ERROR * (Math.max(...latest) - Math.min(...latest)) : 0;
    const uncertainty =
      Math.max(uncertaintyOf(limits, limit - price, ratio), lag, unresolved, erratic) +
      hiddenPremium +
      1e-8 * Math.abs(price) +
      1e-10 * problem.size +
      correction.uncertainty;
    reference = around(
      limit + correction.price,
      uncertainty,
      `finite differences on ${mesh.nodes.map((line) => line.length).join(" × ")} nodes`,
      goal,
    );
    if (reference.converged) break;
  }
  return reference;
}

/**
 * A scheme that is only first-order, as at a cap of the payoff, is still off by the last change of its limits
 * over `ratio` − 1. The change before that, and the last extrapolation, guard against two limits that agree by chance.
 */
function uncertaintyOf(limits: readonly number[], extrapolation: number, ratio: number): number {
  const [last, previous, earlier] = limits.toReversed();
  const guard = earlier === undefined ? Math.abs(extrapolation) / 2 : Math.abs(previous - earlier);
  return Math.max(Math.max(3, 1 / (ratio - 1)) * Math.abs(last - previous), guard, Math.abs(extrapolation) / 20);
}
