import { isAmerican } from "../../../contract/contract";
import { pointsOf } from "../../../contract/points";
import { exerciseValuesOf } from "../../../contract/today";
import { dot } from "../../../numerics/vectors";
import type { Problem } from "../../engine";
import { THIN_LAYER } from "../tuning";

/**
 * Where drift carries an American option out of the money much faster than diffusion can bring it back, all its time
 * value lies in a thin layer at the strike, and is decided in the first moments. Dates and nodes that are sized for the
 * whole life step over both, at every level alike.
 */
export interface ThinLayer {
  /** The time after which paths have left the layer for good. */
  readonly horizon: number;
  /** The change in the exercise value across the layer, which bounds the time value in it. */
  readonly height: number;
}

/** The layer, if it is thin and lies near the spots, or may cross the region. */
export function thinLayerOf({ contract, model, region }: Problem): ThinLayer | undefined {
  if (!isAmerican(contract)) return undefined;
  const { spots } = model;
  const moved = [1, -1].flatMap((sign) =>
    spots.map((spot, asset) => spots.with(asset, spot * (1 + sign * THIN_LAYER.nudge))),
  );
  const [value, ...values] = exerciseValuesOf(contract, pointsOf([spots, ...moved]));
  const slopes = spots.map((_, asset) => (values[asset] - values[spots.length + asset]) / (2 * THIN_LAYER.nudge));
  const carries = spots.map((_, asset) => model.carry(asset, 0, 0));
  const fall = model.rate(0, 0) * Math.max(value, 0) - dot(slopes, carries);
  const covariances = model.covariance(0, 0).map((row) => dot(row, slopes));
  const variance = dot(slopes, covariances);
  const [horizon, height] = [(THIN_LAYER.horizon * variance) / fall ** 2, variance / (2 * fall)];
  const isThin = height > 0 && horizon < THIN_LAYER.ofLife * contract.maturity;
  return isThin && (region || Math.abs(value) < THIN_LAYER.farthest * height) ? { horizon, height } : undefined;
}
