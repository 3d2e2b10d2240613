import type { Cell } from "../../../contract/event";
import { type AxisGrid, axisGridAt, type AxisPlan } from "./axis";
import type { Geometry } from "./geometry";

/** The grid at one date. The spot of an asset at a node is its `centre` times one factor from each axis. */
export interface DateGrid {
  readonly time: number;
  readonly axisGrids: readonly AxisGrid[];
  readonly cell: Cell;
  readonly centres: readonly number[];
  /** `factors[axis][asset][node]`. */
  readonly factors: readonly (readonly Float64Array[])[];
}

export function dateGridAt(geometry: Geometry, axes: readonly AxisPlan[], time: number): DateGrid {
  const { frame, origin, drift } = geometry;
  const axisGrids = axes.map((plan, axis) => axisGridAt(geometry, axis, plan, time));
  return {
    time,
    axisGrids,
    cell: axisGrids.flatMap(({ step }, axis) => (step > 0 ? [frame.directions[axis].map((move) => move * step)] : [])),
    centres: origin.map((centre, asset) => Math.exp(centre + drift(asset, 0, time) * time)),
    factors: axisGrids.map(({ nodes }, axis) => frame.directions[axis].map((move) => exponentials(nodes, move))),
  };
}

function exponentials(nodes: Float64Array, rate: number): Float64Array {
  const values = new Float64Array(nodes.length);
  for (let node = 0; node < nodes.length; node++) values[node] = Math.exp(rate * nodes[node]);
  return values;
}

/** Multiplies `out` by one asset's factors at multi-indices over some of the axes, point-major. */
export function scaleByFactors(
  { factors }: DateGrid,
  asset: number,
  axes: readonly number[],
  indices: Int32Array,
  out: Float64Array,
): Float64Array {
  const depth = axes.length;
  for (let place = 0; place < depth; place++) {
    const factor = factors[axes[place]][asset];
    for (let point = 0; point < out.length; point++) out[point] *= factor[indices[point * depth + place]];
  }
  return out;
}
