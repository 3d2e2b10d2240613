import { priceScale } from "../../contract/contract";
import { onePoint } from "../../contract/points";
import { settle } from "../../contract/today";
import { continuationDerivatives } from "../../field/continuation";
import type { ContractInModel } from "../../field/features";
import type { Field } from "../../field/field";
import { derivativesToday } from "../../field/today";
import { largestSize } from "../../numerics/vectors";
import type { GreekErrors } from "../engine";

/** How many tolerances a delta and a gamma may be off, as a share of the largest of their kind. */
const TOLERANCES: GreekErrors = { delta: 10, gamma: 50 };

/** The price's deltas and gammas at today's spots. */
export interface SpotGreeks {
  readonly delta: readonly number[];
  readonly gamma: readonly (readonly number[])[];
}

/** With today's exercise right, event and barriers applied. */
export function spotGreeksOf(priced: ContractInModel, fields: readonly Field[], tolerance: number): SpotGreeks {
  const point = onePoint(priced.model.spots);
  const { states } = continuationDerivatives({ ...priced, fields, tolerance }, point);
  const continuation = states.map(({ value }) => value);
  const { delta, gamma } = derivativesToday(priced, point, states, settle(priced, point, continuation)).total;
  return { delta: delta.map(([value]) => value), gamma: gamma.map((row) => row.map(([value]) => value)) };
}

/** The largest difference in a delta, and in a gamma. */
export function greekDistance(a: SpotGreeks, b: SpotGreeks): GreekErrors {
  const between = (ours: readonly number[], theirs: readonly number[]): number =>
    largestSize(ours.map((value, at) => value - theirs[at]));
  return { delta: between(a.delta, b.delta), gamma: between(a.gamma.flat(), b.gamma.flat()) };
}

/**
 * The errors that a tolerance allows. As a price does, the largest of a kind has a floor, or a flat value would ask for
 * endless work: the least price that counts, over the largest spot once for a delta and twice for a gamma.
 */
export function allowedGreekErrors(
  { contract, model }: ContractInModel,
  { delta, gamma }: SpotGreeks,
  tolerance: number,
): GreekErrors {
  const [least, spot] = [priceScale(0, contract), Math.max(...model.spots)];
  return {
    delta: TOLERANCES.delta * tolerance * Math.max(largestSize(delta), least / spot),
    gamma: TOLERANCES.gamma * tolerance * Math.max(largestSize(gamma.flat()), least / spot ** 2),
  };
}

/** The worse of the two errors, as a multiple of what is allowed. */
export function greekExcess(errors: GreekErrors, allowed: GreekErrors): number {
  return Math.max(errors.delta / allowed.delta, errors.gamma / allowed.gamma);
}
