import type { OperatorCore } from "@fullgrid/tt-core";
import { type ChainLink, type Matrix, multiplyChain } from "@fullgrid/tt-core/linalg";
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
  const links: ChainLink[] = [];
  let outer = 1;
  for (const factor of factors) {
    if (typeof factor === "number") {
      outer *= factor;
      continue;
    }
    // (outer, α j, inner) → (outer, i β, inner)
    links.push({ map: view(factor.rows * factor.right, factor.left * factor.cols, factor.data), outer });
    outer *= factor.rows;
  }
  return multiplyChain(links, block);
}

/** The data as a matrix, with no copy. */
export function view(rows: number, cols: number, data: Float64Array): Matrix {
  return { rows, cols, data };
}
