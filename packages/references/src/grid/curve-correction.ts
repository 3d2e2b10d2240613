import type { Goal } from "../problem/goal";
import type { Reference } from "../types";
import { fits, REFINEMENTS, type Setting } from "./levels";
import { meshOf } from "./mesh";
import { rollBack } from "./rollback";
import { scheduleOf } from "./schedule";

/** By the number of axes: the first grid of a curve's correction, small enough for a step on each of 1,000 pillars. */
const FIRST_CORRECTION_REFINEMENT = [16, 4, 1, 1, 1];
/** The share of the tolerance that the correction for a curve's lesser pillars may use up. */
const CORRECTION_SHARE = 0.125;

export type Estimate = Pick<Reference, "price" | "uncertainty">;

/**
 * The price under the true curve less that under the coarse one. Both are found on the same nodes and steps, so most of
 * the grid's error cancels, and few nodes will do for the many steps. The first two levels run whatever they cost.
 */
export function curveCorrection(exact: Setting, coarse: Setting, goal: Goal): Estimate {
  const base = FIRST_CORRECTION_REFINEMENT[exact.frame.axes.length - 1];
  const corrections: number[] = [];
  let estimate = { price: 0, uncertainty: Infinity };
  for (const multiple of [1, ...REFINEMENTS]) {
    const mesh = meshOf(exact.frame, multiple * base);
    const schedule = scheduleOf(exact.problem, exact.problem.model.rate, multiple, base);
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
