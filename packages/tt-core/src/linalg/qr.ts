import { loadScaledTranspose, loadTransposed, scaleBlock, takeBlock, takeTransposed, transposeBlock } from "./block";
import { reflect, reflectPivoted } from "./householder";
import type { Matrix } from "./matrix";
import { checkTruncation } from "./truncation";
import { workspace } from "./workspace";

export interface Qr {
  /** Orthonormal columns, whatever the rank of A. */
  readonly q: Matrix;
  readonly r: Matrix;
}

export interface PivotedQr extends Qr {
  /** A's columns in the order chosen. Taken in this order, the columns of `r` are upper triangular. */
  readonly columns: Int32Array;
  /** The columns of `q`: at least 1, unless A is empty. */
  readonly rank: number;
}

export interface PivotedQrOptions {
  /** Stop once the Frobenius error is at most this, relative to A's norm. @defaultValue 0 */
  readonly tolerance?: number;
  /** Wins over `tolerance` where the two conflict. @defaultValue Infinity */
  readonly maxRank?: number;
}

/**
 * The thin factorization A = Q·R by Householder reflections, with R upper triangular. O(m n²).
 *
 * @throws RangeError if an entry is not finite.
 */
export function qr(a: Matrix): Qr {
  const space = workspace();
  const { block, unit } = loadScaledTranspose(space, "qr", a);
  const { r, formQ } = reflect(space, transposeBlock(space, block));
  scaleBlock(space, r, unit);
  return { q: takeBlock(space, formQ()), r: takeBlock(space, r) };
}

/**
 * The rank-revealing factorization A ≈ Q·R, by column pivoting. R's columns stay in A's order. O(m n · rank).
 *
 * @throws RangeError if an entry is not finite.
 */
export function pivotedQr(a: Matrix, { tolerance = 0, maxRank = Infinity }: PivotedQrOptions = {}): PivotedQr {
  checkTruncation("pivotedQr", tolerance, maxRank);
  const space = workspace();
  const { block, unit } = loadScaledTranspose(space, "pivotedQr", a);
  const { r, formQ, order } = reflectPivoted(space, transposeBlock(space, block), tolerance, maxRank);
  scaleBlock(space, r, unit);
  const columns = new Int32Array(space.view(order, a.cols));
  return { q: takeBlock(space, formQ()), r: takeBlock(space, r), columns, rank: r.rows };
}

/** A = L·Q, where Q has orthonormal rows. */
export function lq(a: Matrix): { l: Matrix; q: Matrix } {
  const space = workspace();
  const { block, unit } = loadScaledTranspose(space, "lq", a);
  const { r, formQ } = reflect(space, block);
  scaleBlock(space, r, unit);
  return { l: takeTransposed(space, r), q: takeTransposed(space, formQ()) };
}

/**
 * L alone of A ≈ L·Q, with as few columns as the tolerance allows. The tolerance is relative to each row's own length,
 * so a short row is as safe as a long one.
 */
export function rowFactor(a: Matrix, tolerance: number): Matrix {
  const space = workspace();
  const { block } = loadTransposed(space, "rowFactor", a);
  const lengths = space.allocate(a.rows);
  space.kernels.equilibrate(block.rows, block.cols, block.address, lengths);
  const { r } = reflectPivoted(space, block, tolerance);
  for (let j = 0; j < r.cols; j++) space.kernels.scale(r.rows, space.heap[lengths / 8 + j], r.address + 8 * j * r.rows);
  return takeTransposed(space, r);
}
