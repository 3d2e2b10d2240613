import { blendSlices, maxRankOf } from "@fullgrid/tt-core";
import { type Matrix, multiply } from "@fullgrid/tt-core/linalg";
import type { Points } from "../contract/event";
import { forEachBlock } from "../contract/points";
import { type Derivatives, zeroDerivatives } from "./derivatives";
import { addClaim, coordinatesOf, todaysCoresOf } from "./evaluate";
import type { Field } from "./field";
import { stencilsOn } from "./stencils";

/** Numbers that a block may keep between its two sweeps. */
const BLOCK_ENTRIES = 2 ** 22;

/** Derivatives along a field's axes. Point p's gradient is row p, and its Hessian is the p-th square of rows. */
interface AxisDerivatives {
  readonly value: Float64Array;
  readonly gradients: Matrix;
  readonly hessians: Matrix;
}

/** A field today, with its deltas and gammas: those of the interpolating polynomial. O(d² r² + d³) a point. */
export function fieldDerivatives(given: Field, points: Points): Derivatives {
  const field = { ...given, train: { cores: todaysCoresOf(given) } };
  const [assets, rank] = [points.spots.length, maxRankOf(field.train)];
  const result = zeroDerivatives(assets, points.count);
  const size = Math.min(Math.ceil(BLOCK_ENTRIES / (assets * (5 * rank + 3 * assets + 24))), points.count);
  const buffers = Array.from({ length: 5 * field.axes.length }, () => new Float64Array(size * rank));
  const projection = { rows: field.axes.length, cols: assets, data: Float64Array.from(field.projection.flat()) };
  forEachBlock(points, size, (block, start) => {
    const { value, gradients, hessians } = alongAxes(field, block, buffers);
    result.value.set(value, start);
    const inLogs = multiply(transposeEach(multiply(hessians, projection), block.count), projection);
    fromLogSpots(multiply(gradients, projection).data, inLogs.data, field.shares, block, result, start);
  });
  addClaim(result.value, field, points);
  return result;
}

/**
 * A sweep from the right keeps each tail of the train, differentiated 0, 1 and 2 times in its first core. A sweep from
 * the left carries the head, and the head differentiated in each core so far. Every derivative is a head times a tail.
 */
function alongAxes(field: Field, points: Points, buffers: readonly Float64Array[]): AxisDerivatives {
  const [{ cores }, { count }, axes] = [field.train, points, field.axes.length];
  const stencils = coordinatesOf(field, points).map((coordinates, k) => stencilsOn(field.axes[k], coordinates, 2));
  const tails = cores.map((_, k) => buffers.slice(3 * k, 3 * k + 3));
  for (let k = axes - 1; k >= 0; k--) {
    blendSlices(cores[k], "right", stencils[k], [{ vectors: tails[k + 1]?.[0], results: tails[k] }]);
  }

  const [gradients, hessians] = [new Float64Array(count * axes), new Float64Array(count * axes * axes)];
  // heads[0] is the plain head, and heads[1 + j] is differentiated in core j.
  let [heads, next] = [buffers.slice(3 * axes, 4 * axes), buffers.slice(4 * axes)];
  heads[0].fill(1, 0, count);
  for (let k = 0; k < axes; k++) {
    const [{ left }, [, slope, curvature]] = [cores[k], tails[k]];
    dots(heads[0], slope, left, gradients, axes, k, k);
    dots(heads[0], curvature, left, hessians, axes * axes, k * axes + k, k * axes + k);
    for (let j = 0; j < k; j++) dots(heads[1 + j], slope, left, hessians, axes * axes, j * axes + k, k * axes + j);
    if (k === axes - 1) break;
    blendSlices(cores[k], "left", stencils[k], [
      { vectors: k === 0 ? undefined : heads[0], results: [next[0], next[1 + k]] },
      ...heads.slice(1, 1 + k).map((vectors, j) => ({ vectors, results: [next[1 + j]] })),
    ]);
    [heads, next] = [next, heads];
  }
  return {
    value: tails[0][0].subarray(0, count),
    gradients: { rows: count, cols: axes, data: gradients },
    hessians: { rows: count * axes, cols: axes, data: hessians },
  };
}

/** Each point's inner product, written at two places of its row of `out`. */
function dots(
  heads: Float64Array,
  tails: Float64Array,
  length: number,
  out: Float64Array,
  stride: number,
  place: number,
  mirror: number,
): void {
  for (let row = 0, at = 0; row < out.length; row += stride) {
    let sum = 0;
    for (const end = at + length; at < end; at++) sum += heads[at] * tails[at];
    out[row + place] = out[row + mirror] = sum;
  }
}

// (point, k, i) → (point, i, k)
function transposeEach({ rows, cols, data }: Matrix, count: number): Matrix {
  const [height, out] = [rows / count, new Float64Array(data.length)];
  for (let base = 0; base < data.length; base += height * cols) {
    for (let k = 0; k < height; k++)
      for (let i = 0; i < cols; i++) out[base + i * height + k] = data[base + k * cols + i];
  }
  return { rows: count * cols, cols: height, data: out };
}

// With x = ln S: Δᵢ = Vᵢ / Sᵢ and Γᵢⱼ = (Vᵢⱼ − δᵢⱼ Vᵢ) / (Sᵢ Sⱼ).
function fromLogSpots(
  gradients: Float64Array,
  hessians: Float64Array,
  shares: readonly number[],
  { count, spots }: Points,
  { delta, gamma }: Derivatives,
  start: number,
): void {
  const assets = spots.length;
  for (let i = 0; i < assets; i++) {
    const share = shares[i] ?? 0;
    for (let point = 0; point < count; point++) {
      delta[i][start + point] = gradients[point * assets + i] / spots[i][point] + share;
    }
    for (let j = i; j < assets; j++) {
      const [out, first, second, own] = [gamma[i][j], spots[i], spots[j], i === j ? 1 : 0];
      for (let point = 0, row = i; point < count; point++, row += assets) {
        out[start + point] = (hessians[row * assets + j] - own * gradients[row]) / (first[point] * second[point]);
      }
    }
  }
}
