import { dyadicGrid, gridPoints } from "@fullgrid/qtt-operators";
import type { TensorTrain } from "@fullgrid/tt-core";
import { type BlackBox, weightedCross } from "@fullgrid/tt-cross";
import { boxOf, marketOf } from "./printed";

/** The paper does not give its box. This is the half-width of ours, in standard deviations. */
const AXIS_DEVIATIONS = 3;

/** The spot at each node of each axis. */
export function spotsOf(assets: number, bits: number): Float64Array[] {
  return boxOf(marketOf(assets), AXIS_DEVIATIONS).map(([lowest, highest]) =>
    gridPoints(dyadicGrid(bits, Math.log(lowest), Math.log(highest))).map(Math.exp),
  );
}

/** A cross with one core per asset, in which all nodes count alike. Quantizing it then splits the cores into bits. */
export function crossOf(values: BlackBox, spots: readonly Float64Array[], maxRank: number): TensorTrain {
  const weights = spots.map((axis) => axis.map(() => 1));
  return weightedCross(values, weights, { maxRank, tolerance: 1e-8, maxSweeps: 4 }).train;
}
