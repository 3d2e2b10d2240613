import { applyKronecker } from "@fullgrid/qtt-operators";
import { scale, type TensorTrain } from "@fullgrid/tt-core";
import type { DateGrid } from "../grid/date-grid";
import type { Geometry } from "../grid/geometry";
import { absorbed } from "./absorb";

/** Every state's value on the grid of one date. */
export interface DateValues {
  readonly grid: DateGrid;
  readonly values: readonly TensorTrain[];
}

/** The discounted means of later values, at the given nodes of an earlier time: one small matrix per axis, exact in time. */
export function propagate(
  { frame, model, corridor }: Geometry,
  later: DateValues,
  nodes: readonly ArrayLike<number>[],
  from: number,
): TensorTrain[] {
  const { time: to, axisGrids } = later.grid;
  const factors = axisGrids.map((axisGrid, axis) => axisGrid.toward(nodes[axis], frame.variances[axis] * (to - from)));
  const means = later.values.map((values) => applyKronecker(factors, values));
  if (corridor) {
    const offsets = { from: corridor.offsetAt(from), to: corridor.offsetAt(to) };
    const step = { corridor: corridor.over(from, to), axisGrid: axisGrids[0], targets: nodes[0], from, to, offsets };
    means[0] = absorbed(step, later.values, means);
  }
  return means.map((mean) => scale(mean, model.discount(from, to)));
}
