import { matrix, multiply, svd, symmetricEigen, transpose, type Matrix } from "@fullgrid/tt-core/linalg";

// A Gram matrix is much cheaper than an SVD of a tall matrix, but it blurs singular values below √ε of the largest.
const GRAM_LIMIT = 1e-7;

/** The least-squares coefficients, in a basis known at scaled pivots, of `values`, whose rows are not yet scaled. */
export function coefficientsIn(basis: Matrix, scales: Float64Array, values: Matrix, out: Float64Array): Matrix {
  const { values: spectrum, vectors } = symmetricEigen(multiply(basis, basis, { transposeA: true }));
  const scaled = matrix(vectors.rows, vectors.cols, vectors.data.slice());
  for (let at = 0; at < scaled.data.length; at++) {
    const value = spectrum[at % vectors.cols];
    scaled.data[at] *= value > 1e-10 * spectrum[0] ? 1 / value : 0;
  }
  const inverse = multiply(multiply(scaled, vectors, { transposeB: true }), basis, { transposeB: true });
  for (let at = 0; at < inverse.data.length; at++) inverse.data[at] *= scales[at % inverse.cols];
  return multiply(inverse, values, { out });
}

/** A matrix's singular values, and its right singular vectors in columns. */
export interface RightSingular {
  readonly values: ArrayLike<number>;
  readonly vectors: Matrix;
}

/** As accurate as the tolerance needs. */
export function rightSingular(a: Matrix, tolerance: number): RightSingular {
  if (tolerance >= GRAM_LIMIT && a.rows >= a.cols) {
    const gram = multiply(a, a, { transposeA: true });
    let trace = 0;
    for (let at = 0; at < gram.data.length; at += gram.cols + 1) trace += gram.data[at];
    // The squares of very large or very small values do not fit in a double.
    if (trace > 1e-200 && trace < 1e200) {
      const { values, vectors } = symmetricEigen(gram);
      const noise = values[0] * GRAM_LIMIT ** 2;
      for (let at = 0; at < values.length; at++) values[at] = values[at] > noise ? Math.sqrt(values[at]) : 0;
      return { values, vectors };
    }
  }
  const { values, vt } = svd(a);
  return { values, vectors: transpose(vt) };
}

/** The fewest singular values that leave out no more than `tolerance` of the norm. Zero for a zero matrix. */
export function rankFor(values: ArrayLike<number>, tolerance: number): number {
  if (!(values[0] > 0)) return 0;
  let allowed = 0;
  for (let at = 0; at < values.length; at++) allowed += (values[at] / values[0]) ** 2;
  allowed *= Math.max(tolerance, 1e-14) ** 2;
  let rank = values.length;
  while (rank > 1 && (allowed -= (values[rank - 1] / values[0]) ** 2) >= 0) rank--;
  return rank;
}
