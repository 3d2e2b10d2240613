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
  /** Takes values at the nodes to their means about the targets, or to a derivative of those. */
  readonly toward: (targets: ArrayLike<number>, variance: number, derivative?: number) => BandedMatrix;
}

/** The ends of an even axis. They open like a cone, as the paths do, so early dates get the finer grids. */
export function spanOf(geometry: Geometry, axis: number, reach: number, time: number): [number, number] {
  const { extent, spread } = geometry.axisScales[axis];
  const variance = geometry.variance(axis, 0, time);
  const half =
    extent + reach * Math.sqrt(variance + (extent > 0 ? Math.min(spread, REGION_SPREAD * extent) : spread) ** 2);
  const means = geometry.measures.map(
    ({ slopes }) => slopes[axis] * variance + crossDrift(geometry, axis, slopes, time),
  );
  return [Math.min(...means) - half, Math.max(...means) + half];
}

/** How far a change of measure has moved an axis by a time, through its covariance with the other axes. */
function crossDrift({ covariance }: Geometry, axis: number, slopes: readonly number[], time: number): number {
  return (
    covariance?.(0, time)[axis].reduce(
      (sum, entry, other) => (other === axis ? sum : sum + entry * slopes[other]),
      0,
    ) ?? 0
  );
}

export function axisGridAt(geometry: Geometry, axis: number, { kind, size, reach }: AxisPlan, time: number): AxisGrid {
  const diffused = geometry.variance(axis, 0, time);
  const variance = diffused + geometry.axisScales[axis].spread ** 2;
  if (kind === "hermite") {
    const grid = hermiteGrid(size, Math.sqrt(variance));
    const weights = weightsOf(geometry, axis, grid.nodes, grid.masses.map(Math.log), time);
    return {
      nodes: grid.nodes,
      step: 0,
      weights,
      toward: (targets, added, derivative) => hermitePropagator(grid, targets, added, derivative),
    };
  }
  const [start, end] = spanOf(geometry, axis, reach, time);
  const step = (end - start) / (size - 1);
  const [nodes, logMasses] = [new Float64Array(size), new Float64Array(size)];
  for (let node = 0; node < size; node++) {
    nodes[node] = start + node * step;
    logMasses[node] = (-0.5 * nodes[node] ** 2) / variance;
  }
  const weights = weightsOf(geometry, axis, nodes, logMasses, time);
  return {
    nodes,
    step,
    weights,
    toward: (targets, added, derivative) => heatPropagator({ start, step, size }, targets, added, derivative),
  };
}

/**
 * An error e costs ∫ e·p for the density p of the paths, which is at most the norm of e·p/√q for any density q.
 * The bound is tightest if q follows the value, as the shifted mixture does; with no change of measure the weight is √p.
 */
function weightsOf(
  geometry: Geometry,
  axis: number,
  nodes: Float64Array,
  logMasses: Float64Array,
  time: number,
): Float64Array {
  const diffused = geometry.variance(axis, 0, time);
  const variance = diffused + geometry.axisScales[axis].spread ** 2;
  const ratios = new Float64Array(nodes.length);
  for (const { share, slopes } of geometry.measures) {
    const slope = slopes[axis] + crossDrift(geometry, axis, slopes, time) / variance;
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
