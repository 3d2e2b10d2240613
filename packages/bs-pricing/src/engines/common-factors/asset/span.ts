import type { Model } from "../../../model/model";
import { AXIS, LEAST_VOL } from "../tuning";

/** One asset over a stretch of time. Its coordinate throughout is x, the logarithm of its spot. */
export interface Span {
  readonly model: Model;
  readonly asset: number;
  readonly from: number;
  readonly to: number;
}

/** The logarithm of the forward's growth over a span. */
export function driftOf({ model, asset, from, to }: Span): number {
  return Math.log(model.growth(asset, from, to));
}

/** The root mean square vol over a span, against x. It is never zero, so that a grid can be spaced by it. */
export function volOver({ model, asset, from, to }: Span): (x: number) => number {
  const variance = model.vols[asset].meanVariance(from, to);
  return (x) => Math.max(Math.sqrt(variance(Math.exp(x))), LEAST_VOL);
}

/** Whether the asset's vol depends on its spot. */
export function isSkewed({ vols }: Model, asset: number): boolean {
  const { spots, times, at } = vols[asset];
  return times.some((time) => spots.some((spot) => at(time, spot) !== at(time, spots[0])));
}

/** Where x gets to in a given number of vols, taken at the midpoint. */
export function stride(vol: (x: number) => number, x: number, vols: number): number {
  return x + vols * vol(x + 0.5 * vols * vol(x));
}

/** The distance between two log-spots, in vols. */
export function volsBetween(vol: (x: number) => number, from: number, to: number): number {
  const width = (to - from) / AXIS.legs;
  let sum = 0;
  for (let leg = 0; leg < AXIS.legs; leg++) sum += width / vol(from + (leg + 0.5) * width);
  return sum;
}
