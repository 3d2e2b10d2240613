import { unionOf } from "../numerics/step-function";
import type { Model } from "./model";

/** Rates, vols and shares of a spot that are this close differ by roundoff alone. */
const SAME = 1e-13;

/** Whether an asset moves alike from one time to another in two models, of which one is a bump of the other. */
export function movesAlike(a: Model, b: Model, asset: number, from: number, to: number): boolean {
  const spot = a.spots[asset];
  return (
    isSame(a.escrow(asset, from) / spot, b.escrow(asset, from) / spot) &&
    midpointsOf([a.rateKnots, b.rateKnots, a.vols[asset].times], from, to).every(
      (time) =>
        isSame(a.carry(asset, time, time), b.carry(asset, time, time)) &&
        isSame(a.vols[asset].at(time, spot), b.vols[asset].at(time, spot)),
    )
  );
}

/** Whether the two discount alike from today until a time. */
export function discountsAlike(a: Model, b: Model, until: number): boolean {
  return midpointsOf([a.rateKnots, b.rateKnots], 0, until).every((time) =>
    isSame(a.rate(time, time), b.rate(time, time)),
  );
}

function isSame(first: number, second: number): boolean {
  return Math.abs(first - second) <= SAME;
}

function midpointsOf(knots: readonly (readonly number[])[], from: number, to: number): number[] {
  const ends = [from, ...unionOf(knots).filter((time) => time > from && time < to), to];
  return ends.slice(1).map((end, k) => (ends[k] + end) / 2);
}
