import type { Contract } from "../../../contract/contract";
import type { Model } from "../../../model/model";
import { dot } from "../../../numerics/vectors";

/** The least spread of the paths across any of a contract's kinks, in one asset's deviations: √2 for independent assets. */
export function thinnessOf({ shape, maturity }: Contract, model: Model, assets: readonly number[]): number {
  const { correlation } = model;
  const variances = assets.flatMap((i, at) =>
    shape.kinks.length > 0 ? assets.slice(0, at).map((j) => 1 - Math.abs(correlation[i][j])) : [],
  );
  const covariance = model.covariance(0, maturity);
  const normal = shape.gradient?.(model.spots).map((slope, asset) => slope * Math.sqrt(covariance[asset][asset]));
  if (normal?.some(Boolean))
    variances.push(
      dot(
        normal,
        correlation.map((row) => dot(row, normal)),
      ) / dot(normal, normal),
    );
  return Math.sqrt(2 * Math.max(Math.min(1, ...variances), 0));
}
