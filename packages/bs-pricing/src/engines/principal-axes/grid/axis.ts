import { type BandedMatrix, heatPropagator, hermiteGrid, hermitePropagator } from "@fullgrid/qtt-operators";
import { REGION_SPREAD, WEIGHT_FLOOR } from "../tuning";
import type { Geometry } from "./geometry";

/** How one axis is discretized. Its size holds for every date, so that pivots carry from one date to the next. */
export interface AxisPlan {
  /** Even nodes for an axis that crosses kinks, Hermite nodes for one along which the value is smooth. */
  readonly kind: "even" | "hermite";
  readonly size: number;
  /** The deviations that an even axis spans beyond the region and the changes of measure. */
  readonly reach: number;
}

/** One axis at one date. */
export interface AxisGrid {
  readonly nodes: Float64Array;
  /** Zero for Hermite nodes. */
  readonly step: number;
  /** How much an error at each node matters. */
  readonly weights: Float64Array;
  /** Takes values at the nodes to their means about the targets. */
  readonly toward: (targets: ArrayLike<number>, variance: number) => BandedMatrix;
}

/** The ends of an even axis. They open like a cone, as the paths do, so early dates get the finer grids. */
export function spanOf(
  { frame, axisScales, measures }: Geometry,
  axis: number,
  reach: number,
  time: number,
): [number, number] {
  const { extent, spread } = axisScales[axis];
  const variance = frame.variances[axis] * time;
  const half =
    extent + reach * Math.sqrt(variance + (extent > 0 ? Math.min(spread, REGION_SPREAD * extent) : spread) ** 2);
  const slopes = measures.map((measure) => measure.slopes[axis]);
  return [Math.min(...slopes) * variance - half, Math.max(...slopes) * variance + half];
}

export function axisGridAt(geometry: Geometry, axis: number, { kind, size, reach }: AxisPlan, time: number): AxisGrid {
  const diffused = geometry.frame.variances[axis] * time;
  const variance = diffused + geometry.axisScales[axis].spread ** 2;
  if (kind === "hermite") {
    const grid = hermiteGrid(size, Math.sqrt(variance));
    const weights = weightsOf(geometry, axis, grid.nodes, grid.masses.map(Math.log), diffused);
    return { nodes: grid.nodes, step: 0, weights, toward: (targets, added) => hermitePropagator(grid, targets, added) };
  }
  const [start, end] = spanOf(geometry, axis, reach, time);
  const step = (end - start) / (size - 1);
  const [nodes, logMasses] = [new Float64Array(size), new Float64Array(size)];
  for (let node = 0; node < size; node++) {
    nodes[node] = start + node * step;
    logMasses[node] = (-0.5 * nodes[node] ** 2) / variance;
  }
  const weights = weightsOf(geometry, axis, nodes, logMasses, diffused);
  return { nodes, step, weights, toward: (targets, added) => heatPropagator({ start, step, size }, targets, added) };
}

/**
 * An error e costs ∫ e·p for the density p of the paths, which is at most the norm of e·p/√q for any density q.
 * The bound is tightest if q follows the value, as the shifted mixture does; with no change of measure the weight is √p.
 */
function weightsOf(
  { measures }: Geometry,
  axis: number,
  nodes: Float64Array,
  logMasses: Float64Array,
  diffused: number,
): Float64Array {
  const ratios = new Float64Array(nodes.length);
  for (const { share, slopes } of measures) {
    const slope = slopes[axis];
    for (let node = 0; node < nodes.length; node++)
      ratios[node] += share * Math.exp(slope * (nodes[node] - 0.5 * slope * diffused));
  }
  const weights = new Float64Array(nodes.length);
  let floor = 0;
  for (let node = 0; node < nodes.length; node++) {
    weights[node] = Math.exp(logMasses[node]) * ratios[node];
    floor = Math.max(floor, WEIGHT_FLOOR ** 2 * weights[node]);
  }
  for (let node = 0; node < nodes.length; node++)
    weights[node] = Math.sqrt(Math.max(weights[node], floor)) / ratios[node];
  return weights;
}
