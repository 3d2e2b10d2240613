import { matrix, multiply, svd, symmetricEigen, type Matrix } from "@fullgrid/tt-core/linalg";

// A Gram matrix is much cheaper than an SVD of a tall matrix, but it blurs singular values below √ε of the largest.
const GRAM_LIMIT = 1e-7;

/** The least-squares coefficients, in a basis known at scaled pivots, of `values`, whose rows are not yet scaled. */
export function coefficientsIn(basis: Matrix, scales: Float64Array, values: Matrix): Matrix {
  const { values: spectrum, vectors } = symmetricEigen(multiply(basis, basis, { transposeA: true }));
  const scaled = matrix(vectors.rows, vectors.cols, vectors.data.slice());
  for (let at = 0; at < scaled.data.length; at++) {
    const value = spectrum[at % vectors.cols];
    scaled.data[at] *= value > 1e-10 * spectrum[0] ? 1 / value : 0;
  }
  const inverse = multiply(multiply(scaled, vectors, { transposeB: true }), basis, { transposeB: true });
  for (let at = 0; at < inverse.data.length; at++) inverse.data[at] *= scales[at % inverse.cols];
  return multiply(inverse, values);
}

/** A matrix's right singular vectors (in columns) and singular values, as accurately as the tolerance needs. */
export function rightSingular(
  a: Matrix,
  tolerance: number,
): { values: ArrayLike<number>; vector: (row: number, column: number) => number } {
  if (tolerance < GRAM_LIMIT || a.rows < a.cols) {
    const { values, vt } = svd(a);
    return { values, vector: (row, column) => vt.data[column * vt.cols + row] };
  }
  const { values, vectors } = symmetricEigen(multiply(a, a, { transposeA: true }));
  const noise = values[0] * GRAM_LIMIT ** 2;
  return {
    values: Float64Array.from(values, (value) => (value > noise ? Math.sqrt(value) : 0)),
    vector: (row, column) => vectors.data[row * vectors.cols + column],
  };
}

/** The fewest singular values that leave out no more than `tolerance` of the norm. Zero for a zero matrix. */
export function rankFor(values: ArrayLike<number>, tolerance: number): number {
  if (!(values[0] > 0)) return 0;
  const squares = Array.from(values, (value) => (value / values[0]) ** 2);
  let allowed = Math.max(tolerance, 1e-14) ** 2 * squares.reduce((sum, square) => sum + square);
  let rank = squares.length;
  while (rank > 1 && squares[rank - 1] <= allowed) allowed -= squares[--rank];
  return rank;
}
