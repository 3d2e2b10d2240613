import { blackScholesVols } from "../problem/model";
import type { Option, Problem } from "../problem/problem";

/** Below this vol, the ratio of two assets is ruled by its drift, and an axis that stands still could not follow it. */
const LEAST_VOL = 0.02;

/** An American call on a minimum or put on a maximum is exercised where assets tie, on a set of no width. */
export function isRidged({ model, claim: { payoff, early } }: Problem<Option>): boolean {
  if (early !== "always" || payoff.kind === "custom" || model.spots.length < 2) return false;
  return payoff.kind === (payoff.sign > 0 ? "min" : "max");
}

/** How far ln S₀ − ln S₁ is from the one ridge of two assets, if a grid can hold that on a line of nodes. */
export function distanceToRidge(problem: Problem<Option>): number | undefined {
  const { model, claim } = problem;
  const vols = blackScholesVols(model);
  if (!isRidged(problem) || claim.payoff.kind === "custom" || vols?.length !== 2 || claim.barriers.length > 0)
    return undefined;
  const { weights } = claim.payoff;
  const distance = Math.log((weights[1] * model.spots[1]) / (weights[0] * model.spots[0]));
  const variance = vols[0] ** 2 + vols[1] ** 2 - 2 * model.correlation[0][1] * vols[0] * vols[1];
  return variance >= LEAST_VOL ** 2 && Number.isFinite(distance) ? distance : undefined;
}
