import { withMainPillars, withPillarsAt } from "../problem/coarse-curve";
import { flatCurve } from "../problem/curve";
import { around, type Goal } from "../problem/goal";
import { constantVols } from "../problem/model";
import { ascending, hasContinuousBarrier, type Option, type Problem } from "../problem/problem";
import type { Reference } from "../types";
import { frameFor, isSharp, type Frame } from "./frame";
import { meshOf, type Mesh } from "./mesh";
import { isRidged } from "./ridge";
import { rollBack } from "./rollback";
import { gridDates, scheduleOf, scheduleOnEveryPillar, type Schedule } from "./schedule";

/** Nodes times steps times axes, for the finest grid. */
const WORK_LIMIT = 5e8;
const MAX_NODES = 1.2e7;
const REFINEMENTS = [2, 3, 4, 6, 8, 11, 16, 22, 32, 45, 64, 90, 128, 181, 256, 362, 512, 724, 1024];
/** By the number of axes: on coarser grids than these, agreement is too often luck. */
const FIRST_REFINEMENT = [16, 4, 3, 2, 2];
/**
 * Where an American exercise boundary runs along the first axis, its multiplier lags by a step. That first-order error
 * can hide behind the second-order one. On worst-of puts it is under half this share of the premium, over the refinement.
 */
const LAG = 0.025;
/** On a ridge that crosses the grid, the error can reach about this share of the premium, over the refinement's root. */
const RIDGE_LAG = 0.1;
/** The share of the tolerance that the correction for a curve's lesser pillars may use up. */
const CORRECTION_SHARE = 0.125;

/** A problem, and the coordinates in which it is solved. */
interface Setting {
  readonly problem: Problem<Option>;
  readonly frame: Frame;
}

type Estimate = Pick<Reference, "price" | "uncertainty">;

/**
 * Prices a reduced problem on ever finer dense grids, and extrapolates each pair in the square of the spacing. Only a curve's main pillars get time steps of their own, and the rest come in as a correction.
 * `undefined` if three grids do not fit the work limit.
 */
export function byGrid(problem: Problem<Option>, goal: Goal): Reference | undefined {
  const frame = frameFor(problem);
  if (!frame || frame.axes.length > FIRST_REFINEMENT.length) return undefined;
  const { model, claim } = problem;
  // Otherwise the price depends on the curve only through its discount factors on the contract's dates.
  const seesWholeCurve = claim.early === "always" || hasContinuousBarrier(claim) || !constantVols(model);
  const dates = gridDates(problem);
  const coarseProblem = withPillarsAt(problem, seesWholeCurve ? withMainPillars(model, dates) : dates);
  const exact = { problem, frame };
  const coarse = coarseProblem ? { problem: coarseProblem, frame: frameFor(coarseProblem) ?? frame } : exact;
  const levels = levelsOf(coarse, goal);
  if (levels.length < 3) return undefined;
  const corrected = coarseProblem && seesWholeCurve;
  return extrapolate(
    coarse,
    levels,
    corrected ? curveCorrection(exact, coarse, goal) : { price: 0, uncertainty: 0 },
    goal,
  );
}

interface Level {
  readonly refinement: number;
  readonly mesh: Mesh;
  readonly schedule: Schedule;
}

/** The grids that fit the work limit. The steps that pillars add do not count, so a curve gets a flat rate's grids. */
function levelsOf({ problem, frame }: Setting, goal: Goal): Level[] {
  const axes = frame.axes.length;
  const levels: Level[] = [];
  // With many axes the refinement ends so early that it needs every level it can get.
  const refinements = axes > 3 ? ascending([5, ...REFINEMENTS]) : REFINEMENTS;
  for (const refinement of refinements.filter((each) => each >= FIRST_REFINEMENT[axes - 1])) {
    const mesh = meshOf(frame, refinement);
    if (!fits(mesh, scheduleOf(problem, flatCurve(0), refinement), goal)) break;
    levels.push({ refinement, mesh, schedule: scheduleOf(problem, problem.model.rate, refinement) });
  }
  return levels;
}

function fits(mesh: Mesh, schedule: Schedule, goal: Goal): boolean {
  const axes = mesh.axes.length;
  const work = mesh.size * schedule.flat().length * (mesh.correlation ? 2 * axes : axes === 1 ? 4 : axes);
  return work <= WORK_LIMIT * goal.effort && mesh.size <= MAX_NODES;
}

function extrapolate(
  { problem, frame }: Setting,
  levels: readonly Level[],
  correction: Estimate,
  goal: Goal,
): Reference | undefined {
  const crossed = isRidged(problem) && frame.axes[0].ridge === undefined;
  const lags = crossed || (problem.claim.early === "always" && frame.axes.slice(1).some(isSharp));
  const european = { ...problem, claim: { ...problem.claim, early: [] } };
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
    const uncertainty =
      Math.max(uncertaintyOf(limits, limit - price, ratio), lag) +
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

/**
 * The price under the true curve less that under the coarse one. Both are found on the same nodes and steps, so most of
 * the grid's error cancels, and few nodes will do for the many steps. The first two levels run whatever they cost.
 */
function curveCorrection(exact: Setting, coarse: Setting, goal: Goal): Estimate {
  const first = FIRST_REFINEMENT[exact.frame.axes.length - 1] / 2;
  const corrections: number[] = [];
  let estimate = { price: 0, uncertainty: Infinity };
  for (const refinement of [1, ...REFINEMENTS].filter((each) => each >= Math.floor(first))) {
    const [mesh, schedule] = [meshOf(exact.frame, refinement), scheduleOnEveryPillar(exact.problem, refinement)];
    if (corrections.length >= 2 && !fits(mesh, schedule, goal)) break;
    const [onTrue, onCoarse] = [exact, coarse].map(
      ({ problem, frame }) => rollBack(problem, { ...mesh, ...frame }, schedule).price,
    );
    if (corrections.push(onTrue - onCoarse) < 2) continue;
    // As with the limits: three times the last change, and a guard against two levels that agree by chance.
    const [last, previous, earlier = 0] = corrections.toReversed();
    estimate = { price: last, uncertainty: Math.max(3 * Math.abs(last - previous), Math.abs(previous - earlier)) };
    if (corrections.length > 2 && estimate.uncertainty <= CORRECTION_SHARE * goal.allowed(onTrue)) break;
  }
  return estimate;
}
