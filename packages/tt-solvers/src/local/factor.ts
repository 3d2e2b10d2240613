import type { OperatorCore } from "@fullgrid/tt-core";
import { type Matrix, multiply } from "@fullgrid/tt-core/linalg";
import { swapIndices } from "./vectors";

/**
 * An operator core laid out for matrix products: entry (α, i, j, β) is `data[((i * right + β) * left + α) * cols + j]`.
 * An environment is a factor with one outer rank of 1, so a local system is just a short chain of factors.
 */
export interface Factor {
  readonly left: number;
  readonly rows: number;
  readonly cols: number;
  readonly right: number;
  readonly data: Float64Array;
}

export const UNIT_FACTOR: Factor = { left: 1, rows: 1, cols: 1, right: 1, data: Float64Array.of(1) };

export function factorOf(core: OperatorCore): Factor {
  const { left, rows, cols, right } = core;
  // (α, i, j, β) → (α, i, β, j) → (i, β, α, j)
  const inner = swapIndices(core.data, [left * rows, cols, right, 1]);
  return { ...core, data: swapIndices(inner, [1, left, rows * right, cols]) };
}

export function coreOf(factor: Factor): OperatorCore {
  const { left, rows, cols, right } = factor;
  const inner = swapIndices(factor.data, [1, rows * right, left, cols]);
  return { ...factor, data: swapIndices(inner, [left * rows, right, cols, 1]) };
}

/** The same factor in a chain that is read from its other end. */
export function mirrorFactor({ left, rows, cols, right, data }: Factor): Factor {
  const mirrored = left === 1 || right === 1 ? data : swapIndices(data, [rows, right, left, cols]);
  return { left: right, rows, cols, right: left, data: mirrored };
}

/**
 * Applies factors to the leading indices of a dense block, one matrix product each. The last factor's right bond
 * stays open, between the indices done and those left. A number stands for the identity on an index of that size.
 */
export function applyFactors(factors: readonly (Factor | number)[], block: Float64Array): Float64Array {
  let outer = 1;
  let data = block;
  for (const factor of factors) {
    if (typeof factor !== "number") data = applyFactor(factor, data, outer);
    outer *= typeof factor === "number" ? factor : factor.rows;
  }
  return data.slice();
}

// (outer, α j, inner) → (outer, i β, inner)
function applyFactor(factor: Factor, data: Float64Array, outer: number): Float64Array {
  const map = view(factor.rows * factor.right, factor.left * factor.cols, factor.data);
  const inner = data.length / (outer * map.cols);
  const out = scratch(outer * map.rows * inner, data);
  if (outer === 1) return multiply(map, view(map.cols, inner, data), { out }).data;
  if (inner === 1) return multiply(view(outer, map.cols, data), map, { transposeB: true, out }).data;

  const gathered = swapIndices(data, [1, outer, map.cols, inner], scratch(data.length, data));
  const product = multiply(map, view(map.cols, outer * inner, gathered), { out: scratch(out.length, gathered) }).data;
  return swapIndices(product, [1, map.rows, outer, inner], scratch(out.length, product));
}

/** The data as a matrix, with no copy. */
export function view(rows: number, cols: number, data: Float64Array): Matrix {
  return { rows, cols, data };
}

/** Above this many entries a buffer is not kept, so that one large solve does not hold memory for ever. */
const MOST_KEPT = 1 << 21;
const buffers = [new Float64Array(0), new Float64Array(0)];

/** One of two reused buffers: the one that `inUse` does not lie in. */
function scratch(size: number, inUse: Float64Array): Float64Array {
  if (size > MOST_KEPT) return new Float64Array(size);
  const free = inUse.buffer === buffers[0].buffer ? 1 : 0;
  if (buffers[free].length < size) buffers[free] = new Float64Array(Math.min(2 * size, MOST_KEPT));
  return buffers[free].subarray(0, size);
}
