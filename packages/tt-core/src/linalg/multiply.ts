import { ASSIGN } from "./block";
import { checkMatrix, type Matrix } from "./matrix";
import { workspace } from "./workspace";

export interface MultiplyOptions {
  /** Multiply by Aᵀ instead of A, at no cost. @defaultValue false */
  readonly transposeA?: boolean;
  /** Multiply by Bᵀ instead of B, at no cost. @defaultValue false */
  readonly transposeB?: boolean;
  /** Takes the product at its start, which saves an allocation. It may be the data of A or B. */
  readonly out?: Float64Array;
}

/**
 * The product A·B.
 *
 * @throws RangeError if the shapes do not fit.
 * @example
 * const gram = multiply(a, a, { transposeA: true });
 */
export function multiply(a: Matrix, b: Matrix, { transposeA, transposeB, out }: MultiplyOptions = {}): Matrix {
  checkMatrix("multiply", a);
  checkMatrix("multiply", b);
  const rows = transposeA ? a.cols : a.rows;
  const depth = transposeA ? a.rows : a.cols;
  const otherDepth = transposeB ? b.cols : b.rows;
  const cols = transposeB ? b.rows : b.cols;
  if (depth !== otherDepth) {
    throw new RangeError(`multiply: cannot multiply ${rows} × ${depth} by ${otherDepth} × ${cols}.`);
  }
  const count = rows * cols;
  if (out && out.length < count) {
    throw new RangeError(`multiply: the product has ${count} entries, but out holds only ${out.length}.`);
  }

  const space = workspace();
  const left = space.put(a.data);
  const right = b.data === a.data ? left : space.put(b.data);
  const product = space.allocate(count);
  // prettier-ignore
  space.kernels.gemm(
    rows, cols, depth, ASSIGN,
    left, transposeA ? 1 : depth, transposeA ? rows : 1,
    right, transposeB ? 1 : cols, transposeB ? depth : 1,
    product, cols,
  );
  if (!out) return { rows, cols, data: space.take(product, count) };
  out.set(space.view(product, count));
  return { rows, cols, data: out.length === count ? out : out.subarray(0, count) };
}
