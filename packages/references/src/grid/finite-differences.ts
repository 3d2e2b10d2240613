import { around, type Goal } from "../problem/goal";
import { ascending, type Option, type Problem } from "../problem/problem";
import type { Reference } from "../types";
import { frameFor, isSharp } from "./frame";
import { meshOf } from "./mesh";
import { isRidged } from "./ridge";
import { rollBack, stepsOf } from "./rollback";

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

/**
 * Prices a reduced problem on ever finer dense grids, and extrapolates each pair in the square of the spacing.
 * `undefined` if three grids do not fit the work limit.
 */
export function byGrid(problem: Problem<Option>, goal: Goal): Reference | undefined {
  const frame = frameFor(problem);
  if (!frame || frame.axes.length > FIRST_REFINEMENT.length) return undefined;
  const axes = frame.axes.length;
  const plans = [];
  // With many axes the refinement ends so early that it needs every level it can get.
  const refinements = axes > 3 ? ascending([5, ...REFINEMENTS]) : REFINEMENTS;
  for (const refinement of refinements.filter((each) => each >= FIRST_REFINEMENT[axes - 1])) {
    const [mesh, schedule] = [meshOf(frame, refinement), stepsOf(problem, refinement)];
    const work = mesh.size * schedule.flat().length * (frame.correlation ? 2 * axes : axes === 1 ? 4 : axes);
    if (work > WORK_LIMIT * goal.effort || mesh.size > MAX_NODES) break;
    plans.push({ refinement, mesh, schedule });
  }
  if (plans.length < 3) return undefined;

  const crossed = isRidged(problem) && frame.axes[0].ridge === undefined;
  const lags = crossed || (problem.claim.early === "always" && frame.axes.slice(1).some(isSharp));
  const european = { ...problem, claim: { ...problem.claim, early: [] } };
  const prices: number[] = [];
  let premium = 0;
  const limits: number[] = [];
  let reference: Reference | undefined;
  for (const [level, { refinement, mesh, schedule }] of plans.entries()) {
    const { price, hiddenPremium } = rollBack(problem, mesh, schedule);
    prices.push(price);
    if (level === 0 && lags) premium = Math.abs(price - rollBack(european, mesh, schedule).price);
    if (level === 0) continue;
    const ratio = refinement / plans[level - 1].refinement;
    const limit = price + (price - prices[level - 1]) / (ratio ** 2 - 1);
    limits.push(limit);
    if (level < Math.min(3, plans.length - 1)) continue;
    const lag = premium * (crossed ? RIDGE_LAG / Math.sqrt(refinement) : LAG / refinement);
    const uncertainty =
      Math.max(uncertaintyOf(limits, limit - price, ratio), lag) +
      hiddenPremium +
      1e-8 * Math.abs(price) +
      1e-10 * problem.size;
    reference = around(
      limit,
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
 * over `ratio` − 1. The change before that, and the last correction, guard against two limits that agree by chance.
 */
function uncertaintyOf(limits: readonly number[], correction: number, ratio: number): number {
  const [last, previous, earlier] = limits.toReversed();
  const guard = earlier === undefined ? Math.abs(correction) / 2 : Math.abs(previous - earlier);
  return Math.max(Math.max(3, 1 / (ratio - 1)) * Math.abs(last - previous), guard, Math.abs(correction) / 20);
}
