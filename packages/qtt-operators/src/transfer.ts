import { scaleOperator, type TrainOperator, transposeOperator } from "@fullgrid/tt-core";
import { tridiagonal, type WrapOptions } from "./banded";
import { coreOf } from "./chain";

/**
 * Linear interpolation from 2^bits nodes to twice as many, on a half-open grid: fine node 2i is coarse node i.
 * It has `bits + 1` cores, the last with a single column, so it applies to a train with a last core of size 1 added:
 *
 * @example
 * const fine = apply(prolongation(bits), kronecker(coarse, constant([1], 1)));
 */
export function prolongation(bits: number, options: WrapOptions = {}): TrainOperator {
  // It is the hat stencil on the fine grid, applied to the even nodes alone.
  const { cores } = tridiagonal(bits + 1, { below: 0.5, diagonal: 1, above: 0.5 }, options);
  const { left, data } = cores[bits];
  const evenColumn = coreOf(left, 2, 1, (state, row) => data[4 * state + 2 * row]);
  return { cores: cores.with(bits, { left, rows: 2, cols: 1, right: 1, data: evenColumn.data }) };
}

/**
 * Full weighting (¼, ½, ¼) from 2^(bits + 1) nodes to 2^bits: half the transpose of {@link prolongation}.
 * Its result ends in a core of size 1.
 *
 * @example
 * const coarse = slice(apply(restriction(bits), fine), bits, 0);
 */
export function restriction(bits: number, options: WrapOptions = {}): TrainOperator {
  return scaleOperator(transposeOperator(prolongation(bits, options)), 0.5);
}
