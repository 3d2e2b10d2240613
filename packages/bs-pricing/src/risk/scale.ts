import { priceScale } from "../contract/contract";
import { onePoint } from "../contract/points";
import type { Problem } from "../engines/engine";
import { largestSize } from "../numerics/vectors";
import type { Snapshot } from "../surface/snapshot";
import { pricesAt } from "../surface/values";

/** As with a price, next to nothing is measured against a floor: this share of the price. */
const LEAST_SLOPE = 0.01;

/** The error allowed in a sensitivity, as a share of the largest of its kind. */
export function riskToleranceOf({ settings }: Problem): number {
  return Math.max(5e-3, 5 * settings.tolerance);
}

/** What the price's tolerance is relative to. */
export function priceScaleOf(snapshot: Snapshot): number {
  return priceScale(pricesAt(snapshot, onePoint(snapshot.model.spots)).price[0], snapshot.contract);
}

export function leastSlopeOf(snapshot: Snapshot): number {
  return LEAST_SLOPE * priceScaleOf(snapshot);
}

/** An error as a share of the largest of some slopes, or of the `least` that counts. */
export function shareOfKind(error: number, slopes: readonly number[], least: number): number {
  return error / Math.max(largestSize(slopes), least);
}
