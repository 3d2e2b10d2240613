import { requireCount, requireThat } from "../settings";
import { Axis } from "./axis";
import type { Box, BoxOptions } from "./types";

const FIRST_NODES = 15;
export const MOST_NODES = 1023;
/** The most nodes that a caller may fix. Quadrature weights take their square in time. */
const MOST_FIXED_NODES = 8191;

export function firstAxes(box: Box, nodes: BoxOptions["nodes"] = FIRST_NODES): Axis[] {
  requireThat(Array.isArray(box) && box.length > 0, "box", "a list with [lower, upper] for each variable", `[${box}]`);
  const sizes = typeof nodes === "number" ? box.map(() => nodes) : nodes;
  requireThat(sizes.length === box.length, "nodes.length", `${box.length}, as in box`, sizes.length);
  return box.map((interval, mode) => {
    const [lower, upper] = Array.isArray(interval) ? interval : [NaN, NaN];
    const proper = lower < upper && Number.isFinite(upper - lower);
    requireThat(proper, `box[${mode}]`, "a finite [lower, upper] with lower < upper", `[${interval}]`);
    requireCount("nodes", sizes[mode], 1);
    requireThat(sizes[mode] <= MOST_FIXED_NODES, "nodes", `at most ${MOST_FIXED_NODES}`, sizes[mode]);
    return new Axis(lower, upper, sizes[mode]);
  });
}

export function checkedPoint(name: string, point: ArrayLike<number>, axes: readonly Axis[]): Float64Array {
  requireThat(point.length === axes.length, `${name}.length`, `${axes.length}`, point.length);
  return checkedPoints(name, point, axes);
}

/** A copy of point-major coordinates, all of which must lie in the box. */
export function checkedPoints(name: string, points: ArrayLike<number>, axes: readonly Axis[]): Float64Array {
  requireThat(points.length % axes.length === 0, `${name}.length`, `a multiple of ${axes.length}`, points.length);
  for (let at = 0; at < points.length; at++) {
    const { lower, upper } = axes[at % axes.length];
    if (!(points[at] >= lower && points[at] <= upper)) {
      requireThat(false, `${name}[${at}]`, `inside the box, from ${lower} to ${upper}`, points[at]);
    }
  }
  return new Float64Array(points);
}
