import { onePoint } from "../contract/points";
import { type Problem, withSettings } from "../engines/engine";
import type { Deadline } from "../engines/refinement/deadline";
import { solve } from "../engines/solve";
import { derivativesAlongForwards, smoothPoints } from "../field/along-forwards";
import { isDeterministic } from "../field/deterministic";
import { InputError } from "../input/input-error";
import { bumped, type Parameter } from "../model/model";
import { pricesAt } from "../surface/values";
import { oneSided } from "./bump";
import { continuationOf } from "./estimator";

/** The σ√T at which a vega from zero is taken. Engines still resolve it, and the price is all but linear up to it. */
const DEVIATION = 2e-4;

export const ON_KINK =
  "With no vol, the price has a kink or a jump at these spots. Deltas, rhos and theta differ on its two sides, gamma is unbounded, and each vega is for a rise from zero, or is zero if no method can price that.";

/** Whether nothing is random, and the forwards end right on a strike or a barrier. */
export function isOnKink(problem: Problem): boolean {
  if (problem.contract.maturity === 0 || !isDeterministic(problem)) return false;
  const point = onePoint(problem.model.spots);
  return smoothPoints(problem, point, 0, derivativesAlongForwards(problem, point, 0)).length === 0;
}

/** On a kink the price grows in proportion to a vol, which no Greek at zero shows. NaN once the budget is spent. */
export function vegaFromZero(problem: Problem, vol: Parameter, deadline: Deadline): number {
  try {
    return deadline.isOver() ? NaN : slopeFromZero(problem, vol, deadline);
  } catch (error) {
    if (error instanceof InputError) return 0;
    throw error;
  }
}

function slopeFromZero(problem: Problem, vol: Parameter, deadline: Deadline): number {
  const step = DEVIATION / Math.sqrt(problem.contract.maturity);
  const [here, near, far] = [0, step, 2 * step].map((amount) => {
    const moved = { ...problem, model: bumped(problem.model, vol, amount), priceOnly: true };
    const run = solve(withSettings(moved, { budget: deadline.left() / 2 }), "auto");
    return pricesAt(continuationOf(run), onePoint(moved.model.spots)).price[0];
  });
  return oneSided(near - here, far - here) / step;
}
