import { loadScaledTranspose, loadTransposed, newBlock, takeBlock, takeTransposed } from "./block";
import { checkSquare, type Matrix } from "./matrix";
import { workspace } from "./workspace";

export interface SymmetricEigen {
  /** Largest first. */
  readonly values: Float64Array;
  /** Orthonormal columns, one for each value. */
  readonly vectors: Matrix;
}

/**
 * The lower triangular L of A = L·Lᵀ, or `undefined` if A is not positive definite. Reads A's lower triangle. O(n³).
 *
 * @throws RangeError if A is not square, or an entry is not finite.
 */
export function cholesky(a: Matrix): Matrix | undefined {
  checkSquare("cholesky", a);
  const space = workspace();
  const { block } = loadTransposed(space, "cholesky", a);
  return space.kernels.factorCholesky(a.rows, block.address) ? takeTransposed(space, block) : undefined;
}

/**
 * A = V·diag(values)·Vᵀ for a symmetric A. Reads A's lower triangle. O(n³).
 *
 * @throws RangeError if A is not square, or an entry is not finite.
 * @throws Error if the iteration does not converge.
 */
export function symmetricEigen(a: Matrix): SymmetricEigen {
  checkSquare("symmetricEigen", a);
  const n = a.rows;
  const space = workspace();
  const { block, unit } = loadScaledTranspose(space, "symmetricEigen", a);
  const values = space.allocate(n);
  const vectors = newBlock(space, n, n);
  const work = space.allocate(3 * n);
  if (n > 0 && !space.kernels.factorEigen(n, block.address, values, vectors.address, work)) {
    throw new Error(`symmetricEigen: the iteration did not converge on a ${n} × ${n} matrix.`);
  }
  space.kernels.scale(n, unit, values);
  return { values: space.take(values, n), vectors: takeBlock(space, vectors) };
}
