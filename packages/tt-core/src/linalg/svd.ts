import {
  loadScaledTranspose,
  multiplyBlocks,
  newBlock,
  takeBlock,
  takeTransposed,
  transposeBlock,
  type Block,
} from "./block";
import { reflect } from "./householder";
import type { Matrix } from "./matrix";
import { workspace, type Workspace } from "./workspace";

export interface Svd {
  /** Orthonormal columns, one for each value. */
  readonly u: Matrix;
  /** Largest first. There are min(m, n) of them. */
  readonly values: Float64Array;
  /** Orthonormal rows, one for each value. */
  readonly vt: Matrix;
}

/**
 * The thin singular value decomposition A = U·diag(values)·Vᵀ, to about machine precision of A's norm. O(m n²).
 * Where only the leading columns of U are needed, `leadingBasis` is faster.
 *
 * @throws RangeError if an entry is not finite.
 * @throws Error if the iteration does not converge.
 */
export function svd(a: Matrix): Svd {
  const space = workspace();
  const { block, unit } = loadScaledTranspose(space, "svd", a);
  const isTall = a.rows > a.cols;
  const tall = isTall ? transposeBlock(space, block) : block;
  const reduced = a.rows === a.cols ? undefined : reflect(space, tall);
  const square = reduced?.r ?? tall;
  const { values, v } = decomposeSquare(space, square, true);
  const u = reduced ? multiplyBlocks(space, reduced.formQ(), square) : square;
  for (let j = 0; j < values.length; j++) values[j] *= unit;
  return { u: takeBlock(space, isTall ? u : v), values, vt: takeTransposed(space, isTall ? v : u) };
}

/** Overwrites a square block with its U. Unless `wantV`, the V returned holds nothing of use. */
export function decomposeSquare(space: Workspace, square: Block, wantV: boolean): { values: Float64Array; v: Block } {
  const n = square.rows;
  const values = space.allocate(n);
  const v = newBlock(space, n, n);
  const work = space.allocate(4 * n);
  if (n > 0 && !space.kernels.factorSvd(n, square.address, values, v.address, Number(wantV), work)) {
    throw new Error(`svd: the iteration did not converge on a matrix with ${n} singular values.`);
  }
  return { values: space.take(values, n), v };
}
