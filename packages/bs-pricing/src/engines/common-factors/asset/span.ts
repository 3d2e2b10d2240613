import type { Model } from "../../../model/model";
import { AXIS, DIVIDENDS, LEAST_VOL, VOL_JUMPS } from "../tuning";

/** One asset over a stretch of time. Its coordinate throughout is x, the logarithm of its spot. */
export interface Span {
  readonly model: Model;
  readonly asset: number;
  readonly from: number;
  readonly to: number;
  /** If the model is a slight bump of another: that one, whose walk's nodes it keeps, so that their difference is smooth. */
  readonly spacedBy?: Model;
  /** A slight shift of the asset's Brownian motion. */
  readonly nudge?: number;
}

/** The logarithm of the forward's growth over a span. */
export function driftOf({ model, asset, from, to }: Span): number {
  return Math.log(model.growth(asset, from, to));
}

/** The mean variance over a span, against the part of the spot that moves: all of it but any escrow. */
export function movingVarianceOver({ model, asset, from, to }: Span): (amount: number) => number {
  const [variance, escrow] = [model.vols[asset].meanVariance(from, to), model.escrow(asset, (from + to) / 2)];
  return escrow === 0 ? variance : (amount) => variance(amount + escrow);
}

/** Its root, against the logarithm of that part. It is never zero, so that a grid can be spaced by it. */
export function movingVolOver(span: Span): (x: number) => number {
  const variance = movingVarianceOver(span);
  return (x) => Math.max(Math.sqrt(variance(Math.exp(x))), LEAST_VOL);
}

/** The root mean square vol of the whole spot over a span, against x. It is never zero either. */
export function volOver(span: Span): (x: number) => number {
  const [vol, escrow] = [movingVolOver(span), span.model.escrow(span.asset, (span.from + span.to) / 2)];
  if (escrow === 0) return vol;
  return (x) => {
    const share = Math.max(1 - escrow * Math.exp(-x), DIVIDENDS.leastVolShare);
    return share * vol(x + Math.log(share));
  };
}

/** The times well inside a span at which the vol jumps at any of some spots. A table's two rows for one jump count once. */
export function volJumpsIn({ model, asset, from, to }: Span, spots: readonly number[]): number[] {
  const [{ times, at }, { instant, least }] = [model.vols[asset], VOL_JUMPS];
  return times.filter(
    (time, k) =>
      time > Math.max(from, times[k - 1] ?? 0) + instant &&
      time < to - instant &&
      spots.some((spot) => Math.abs(at(time + instant, spot) - at(time - instant, spot)) > least * at(time, spot)),
  );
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
