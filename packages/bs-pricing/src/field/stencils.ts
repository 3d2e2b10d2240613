import type { Blend } from "@fullgrid/tt-core";
import type { Axis } from "./field";

/** Nodes a point, unless the axis is shorter. */
const STENCIL = 8;

/**
 * Lagrange weights for the value alone, or for it and two derivatives. The stencils shift inward at the ends, and reach at most one
 * step past the end nodes, where a grid of interior nodes has its faces.
 */
export function stencilsOn(axis: Axis, coordinates: Float64Array, derivatives: 0 | 2): Blend {
  const [count, width] = [coordinates.length, Math.min(STENCIL, axis.size)];
  const [firsts, offsets] = [new Int32Array(count), new Float64Array(count)];
  const step = axis.size === 1 ? Infinity : axis.step;
  for (let point = 0; point < count; point++) {
    const position = Math.min(Math.max((coordinates[point] - axis.start) / step, -1), axis.size);
    firsts[point] = Math.min(Math.max(Math.floor(position) + 1 - (width >> 1), 0), axis.size - width);
    offsets[point] = position - firsts[point];
  }
  const { order, groups } = countingSort(firsts, axis.size - width + 1);
  const weights = Array.from({ length: derivatives + 1 }, () => new Float64Array(count * width));
  (derivatives === 0 ? fillValues : fillDerivatives)(weights, offsets, order, scalesOf(width), step);
  return { width, order, groups, weights };
}

function countingSort(keys: Int32Array, range: number): Pick<Blend, "order" | "groups"> {
  const groups = new Int32Array(range + 1);
  for (let point = 0; point < keys.length; point++) groups[keys[point] + 1]++;
  for (let key = 0; key < range; key++) groups[key + 1] += groups[key];
  const [next, order] = [groups.slice(), new Int32Array(keys.length)];
  for (let point = 0; point < keys.length; point++) order[next[keys[point]]++] = point;
  return { order, groups };
}

/** 1 / Π (j − m) over the other nodes m, for each node j. */
function scalesOf(width: number): Float64Array {
  const scales = new Float64Array(width).fill(1);
  for (let j = 0; j < width; j++) for (let m = 0; m < width; m++) if (m !== j) scales[j] /= j - m;
  return scales;
}

// Node j's weight is its scale times Π (x − m) over the nodes before it, times the same over those after it.
function fillValues([values]: Float64Array[], offsets: Float64Array, order: Int32Array, scales: Float64Array): void {
  const width = scales.length;
  for (let place = 0; place < order.length; place++) {
    const x = offsets[order[place]];
    const row = place * width;
    for (let j = 0, before = 1; j < width; before *= x - j, j++) values[row + j] = before * scales[j];
    for (let j = width - 1, after = 1; j >= 0; after *= x - j, j--) values[row + j] *= after;
  }
}

// The same two products, each carried with its first and second derivative.
function fillDerivatives(
  [values, slopes, curvatures]: Float64Array[],
  offsets: Float64Array,
  order: Int32Array,
  scales: Float64Array,
  step: number,
): void {
  const width = scales.length;
  const perStep = 1 / step;
  for (let place = 0; place < order.length; place++) {
    const x = offsets[order[place]];
    for (let j = 0, at = place * width, p = 1, dp = 0, ddp = 0; j < width; j++, at++) {
      values[at] = p * scales[j];
      slopes[at] = dp * scales[j];
      curvatures[at] = ddp * scales[j];
      ddp = ddp * (x - j) + 2 * dp;
      dp = dp * (x - j) + p;
      p *= x - j;
    }
    for (let j = width - 1, at = place * width + j, p = 1, dp = 0, ddp = 0; j >= 0; j--, at--) {
      curvatures[at] = (curvatures[at] * p + 2 * slopes[at] * dp + values[at] * ddp) * perStep * perStep;
      slopes[at] = (slopes[at] * p + values[at] * dp) * perStep;
      values[at] *= p;
      ddp = ddp * (x - j) + 2 * dp;
      dp = dp * (x - j) + p;
      p *= x - j;
    }
  }
}
