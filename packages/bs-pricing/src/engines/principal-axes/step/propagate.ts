import { applyKronecker } from "@fullgrid/qtt-operators";
import { scale, type TensorTrain } from "@fullgrid/tt-core";
import type { DateGrid } from "../grid/date-grid";
import type { Geometry } from "../grid/geometry";
import type { Remainder } from "../grid/remainder";
import { absorbed } from "./absorb";
import { meansBySeries } from "./series";
import { meansByShifts } from "./shifts";

/** Every state's value on the grid of one date. */
export interface DateValues {
  readonly grid: DateGrid;
  readonly values: readonly TensorTrain[];
  /** How the step to this date treats the covariance between axes, where vols change with time. */
  readonly remainder?: Remainder;
}

/** The discounted means of later values, at the given nodes of an earlier time: one small matrix per axis, exact in time. */
export function propagate(
  geometry: Geometry,
  later: DateValues,
  nodes: readonly ArrayLike<number>[],
  from: number,
): TensorTrain[] {
  const { model, corridor } = geometry;
  const { time: to, axisGrids } = later.grid;
  const means = freeMeans(geometry, later, nodes, from);
  if (corridor) {
    const offsets = { from: corridor.offsetAt(from), to: corridor.offsetAt(to) };
    const step = { corridor: corridor.over(from, to), axisGrid: axisGrids[0], targets: nodes[0], from, to, offsets };
    means[0] = absorbed(step, later.values, means);
  }
  return means.map((mean) => scale(mean, model.discount(from, to)));
}

/** The means over all paths, whether they touch a barrier or not. */
function freeMeans(
  geometry: Geometry,
  { grid, values, remainder }: DateValues,
  nodes: readonly ArrayLike<number>[],
  from: number,
): TensorTrain[] {
  const covariance = remainder && geometry.covariance?.(from, grid.time);
  if (covariance) {
    const step = { axisGrids: grid.axisGrids, targets: nodes, covariance };
    return remainder.kind === "series"
      ? meansBySeries(step, remainder, values)
      : meansByShifts(step, remainder, values);
  }
  const factors = grid.axisGrids.map((axisGrid, axis) =>
    axisGrid.toward(nodes[axis], geometry.variance(axis, from, grid.time)),
  );
  return values.map((train) => applyKronecker(factors, train));
}
