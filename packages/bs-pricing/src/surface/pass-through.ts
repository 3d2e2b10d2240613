import type { Core } from "@fullgrid/tt-core";
import { multiply, type Matrix } from "@fullgrid/tt-core/linalg";
import { STENCIL, type Stencils } from "./stencils";

/** Points a matrix product: enough to pay for the call, and few enough for the result to stay in cache. */
const CHUNK = 192;

/** One vector a point, point-major, and where its products with a core go: one array a derivative, from the 0th. */
export interface Passage {
  /** Absent at the end of the train, where every vector is the number 1. */
  readonly vectors?: Float64Array;
  readonly results: readonly Float64Array[];
}

interface Layout {
  readonly inner: number;
  readonly outer: number;
  readonly nodeStride: number;
  readonly outerStride: number;
}

/**
 * Multiplies each point's vectors by the core interpolated at that point. Points that share a stencil share the core's
 * slices, so a group costs one matrix product, (point, a) × (a, node, b) → (point, node, b), and then a sum over nodes.
 */
export function passThrough(
  core: Core,
  from: "left" | "right",
  stencils: Stencils,
  passages: readonly Passage[],
): void {
  const { width, groups, order } = stencils;
  const layout: Layout =
    from === "left"
      ? { inner: core.left, outer: core.right, nodeStride: core.right, outerStride: 1 }
      : { inner: core.right, outer: core.left, nodeStride: 1, outerStride: width };
  const { inner, outer } = layout;
  const slices = workspace(0, inner * width * outer);
  const window: Matrix =
    from === "left"
      ? { rows: inner, cols: width * outer, data: slices }
      : { rows: outer * width, cols: inner, data: slices };
  const multiplied = passages.flatMap(({ vectors, results }) => (vectors ? [{ vectors, results }] : []));
  const chunk = Math.ceil(CHUNK / Math.max(multiplied.length, 1));

  for (let first = 0; first + 1 < groups.length; first++) {
    if (groups[first] === groups[first + 1]) continue;
    copySlices(core, first, width, slices);
    for (const { vectors, results } of passages) {
      if (!vectors) sumOverNodes(slices, 0, stencils, groups[first], groups[first + 1], layout, results);
    }
    for (let start = groups[first]; multiplied.length > 0 && start < groups[first + 1]; start += chunk) {
      const end = Math.min(start + chunk, groups[first + 1]);
      const [count, row] = [end - start, width * outer];
      const rows = count * multiplied.length;
      const [gathered, products] = [workspace(1, rows * inner), workspace(2, rows * row)];
      multiplied.forEach(({ vectors }, at) => gather(vectors, inner, order, start, end, gathered, at * count * inner));
      multiply({ rows, cols: inner, data: gathered }, window, { transposeB: from === "right", out: products });
      multiplied.forEach(({ results }, at) =>
        sumOverNodes(products.subarray(at * count * row), row, stencils, start, end, layout, results),
      );
    }
  }
}

const buffers: Float64Array[] = [];

function workspace(slot: number, length: number): Float64Array {
  if (!(buffers[slot]?.length >= length)) buffers[slot] = new Float64Array(length);
  return buffers[slot].subarray(0, length);
}

function copySlices({ left, size, right, data }: Core, first: number, width: number, out: Float64Array): void {
  for (let a = 0; a < left; a++) {
    const start = (a * size + first) * right;
    out.set(data.subarray(start, start + width * right), a * width * right);
  }
}

function gather(
  vectors: Float64Array,
  length: number,
  order: Int32Array,
  start: number,
  end: number,
  out: Float64Array,
  offset: number,
): void {
  for (let place = start, to = offset; place < end; place++) {
    for (let from = order[place] * length, last = from + length; from < last; from++) out[to++] = vectors[from];
  }
}

function sumOverNodes(
  products: Float64Array,
  rowStride: number,
  { width, order, weights }: Stencils,
  start: number,
  end: number,
  { outer, nodeStride, outerStride }: Layout,
  results: readonly Float64Array[],
): void {
  const sum = width === STENCIL ? sumOverEight : sumOverFew;
  for (let derivative = 0; derivative < results.length; derivative++) {
    const out = results[derivative];
    for (let place = start, row = 0; place < end; place++, row += rowStride) {
      const to = order[place] * outer;
      sum(products, row, nodeStride, outerStride, weights[derivative], place * width, out, to, to + outer, width);
    }
  }
}

// Unrolled, with the weights in registers: outside the matrix products, this loop is most of a query's time.
function sumOverEight(
  products: Float64Array,
  row: number,
  stride: number,
  outerStride: number,
  weights: Float64Array,
  first: number,
  out: Float64Array,
  start: number,
  end: number,
): void {
  const w0 = weights[first];
  const w1 = weights[first + 1];
  const w2 = weights[first + 2];
  const w3 = weights[first + 3];
  const w4 = weights[first + 4];
  const w5 = weights[first + 5];
  const w6 = weights[first + 6];
  const w7 = weights[first + 7];
  for (let to = start, at = row; to < end; to++, at = (at + outerStride) | 0) {
    let from = at;
    let sum = w0 * products[from];
    sum += w1 * products[(from = (from + stride) | 0)];
    sum += w2 * products[(from = (from + stride) | 0)];
    sum += w3 * products[(from = (from + stride) | 0)];
    sum += w4 * products[(from = (from + stride) | 0)];
    sum += w5 * products[(from = (from + stride) | 0)];
    sum += w6 * products[(from = (from + stride) | 0)];
    out[to] = sum + w7 * products[(from + stride) | 0];
  }
}

function sumOverFew(
  products: Float64Array,
  row: number,
  stride: number,
  outerStride: number,
  weights: Float64Array,
  first: number,
  out: Float64Array,
  start: number,
  end: number,
  width: number,
): void {
  for (let to = start, at = row; to < end; to++, at += outerStride) {
    let sum = 0;
    for (let node = 0; node < width; node++) sum += weights[first + node] * products[at + node * stride];
    out[to] = sum;
  }
}
