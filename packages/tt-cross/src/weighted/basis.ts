import type { Core } from "@fullgrid/tt-core";
import { matrix, multiply, type Matrix, type Scratch } from "@fullgrid/tt-core/linalg";
import { SLOT } from "./slots";
import type { RightSingular } from "./fit";

/** Weighs (a, i, inner) in place, and views it as (a·i) × inner. */
export function weigh({ rows, data }: Matrix, weight: Float64Array, scales: Float64Array): Matrix {
  const size = weight.length;
  const count = scales.length;
  for (let a = 0, at = 0; a < rows; a++) {
    for (let i = 0; i < size; i++) {
      const factor = weight[i];
      for (let point = 0; point < count; point++) data[at++] *= factor * scales[point];
    }
  }
  return matrix(rows * size, count, data);
}

/** The core whose weighted unfolding is the given (a·i) × b matrix. */
export function unweigh({ rows, cols, data }: Matrix, weight: Float64Array): Core {
  const size = weight.length;
  const plain = new Float64Array(data.length);
  for (let row = 0, at = 0; row < rows; row++) {
    const factor = 1 / weight[row % size];
    for (const end = at + cols; at < end; at++) plain[at] = factor * data[at];
  }
  return { left: rows / size, size, right: cols, data: plain };
}

export function leftSingular(a: Matrix, { values, vectors }: RightSingular, rank: number, scratch: Scratch): Matrix {
  const scaled = matrix(a.cols, rank);
  for (let row = 0; row < a.cols; row++) {
    for (let column = 0; column < rank; column++) {
      scaled.data[row * rank + column] = vectors.data[row * vectors.cols + column] / values[column];
    }
  }
  return multiply(a, scaled, { out: scratch(a.rows * rank, SLOT.basis) });
}

/** Stands in where every value so far is zero, and lets later modes find what there is. */
export function constantBasis(left: number, weight: Float64Array): Matrix {
  const basis = matrix(left * weight.length, 1);
  basis.data.set(weight);
  return basis;
}

/** The next basis at every extension of the current pivots: (pivot, a) × (a, i, b) → (pivot·i, b). */
export function candidatesOf(basis: Matrix, orthonormal: Matrix, scratch: Scratch): Matrix {
  const [size, rank] = [orthonormal.rows / basis.cols, orthonormal.cols];
  const out = scratch(basis.rows * size * rank, SLOT.values);
  return matrix(
    basis.rows * size,
    rank,
    multiply(basis, matrix(basis.cols, size * rank, orthonormal.data), { out }).data,
  );
}
