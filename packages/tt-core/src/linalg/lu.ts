import { loadTransposed, newBlock, takeBlock, transposeBlock, type Block } from "./block";
import { checkMatrix, checkSquare, type Matrix } from "./matrix";
import { workspace, type Workspace } from "./workspace";

export interface Lu {
  /** Row i of L·U is row `rows[i]` of A. */
  readonly rows: Int32Array;
  /** Whether a pivot is exactly zero. A nearly singular matrix passes; `pivotedQr` reveals the rank. */
  readonly singular: boolean;
  /** U on and above the diagonal, and L below it, without its unit diagonal. */
  readonly packed: Matrix;
}

/**
 * Gaussian elimination with partial pivoting, of a matrix of any shape. O(m n²).
 *
 * @throws RangeError if an entry is not finite.
 */
export function lu(a: Matrix): Lu {
  const space = workspace();
  const { factors, rows, singular } = eliminate(space, "lu", a);
  return { rows, singular, packed: takeBlock(space, factors) };
}

/**
 * X of A·X = B, from the factors of a square A. O(n²) for each column of B.
 *
 * @throws RangeError if A is singular or the shapes do not fit.
 */
export function solveLu({ rows, singular, packed }: Lu, b: Matrix): Matrix {
  checkSystem("solveLu", packed, b);
  const space = workspace();
  const factors = transposeBlock(space, { rows: packed.cols, cols: packed.rows, address: space.put(packed.data) });
  return substitute(space, "solveLu", { factors, rows, singular }, b);
}

/**
 * X of A·X = B, for a square A. O(n³).
 *
 * @throws RangeError if A is singular or not finite, or the shapes do not fit.
 */
export function solve(a: Matrix, b: Matrix): Matrix {
  checkSystem("solve", a, b);
  const space = workspace();
  return substitute(space, "solve", eliminate(space, "solve", a), b);
}

interface Elimination extends Omit<Lu, "packed"> {
  readonly factors: Block;
}

function checkSystem(caller: string, a: Matrix, b: Matrix): void {
  checkMatrix(caller, a);
  checkMatrix(caller, b);
  checkSquare(caller, a);
  if (b.rows !== a.rows) {
    throw new RangeError(`${caller}: the matrix has ${a.rows} rows, but the right-hand side has ${b.rows}.`);
  }
}

function eliminate(space: Workspace, caller: string, a: Matrix): Elimination {
  const { rows: m, cols: n } = a;
  const steps = Math.min(m, n);
  const factors = transposeBlock(space, loadTransposed(space, caller, a).block);
  const swaps = space.allocate(steps);
  const beyondSquare = factors.address + 8 * m * steps;
  if (steps > 0) space.kernels.factorLu(m, steps, factors.address, m, swaps);
  space.kernels.swapRows(0, steps, swaps, n - steps, beyondSquare, m);
  space.kernels.solveUnitLower(steps, n - steps, factors.address, m, beyondSquare, m);

  const rows = new Int32Array(m);
  for (let i = 0; i < m; i++) rows[i] = i;
  let singular = false;
  for (let i = 0; i < steps; i++) {
    const other = space.heap[swaps / 8 + i];
    [rows[i], rows[other]] = [rows[other], rows[i]];
    singular ||= space.heap[factors.address / 8 + i * m + i] === 0;
  }
  return { factors, rows, singular };
}

function substitute(space: Workspace, caller: string, { factors, rows, singular }: Elimination, b: Matrix): Matrix {
  if (singular) throw new RangeError(`${caller}: the matrix is singular.`);
  const { rows: n, cols, data } = b;
  const x = newBlock(space, n, cols);
  const entries = space.view(x.address, n * cols);
  for (let i = 0; i < n; i++) for (let j = 0; j < cols; j++) entries[j * n + i] = data[rows[i] * cols + j];
  space.kernels.solveUnitLower(n, cols, factors.address, n, x.address, n);
  space.kernels.solveUpper(n, cols, factors.address, n, x.address, n);
  return takeBlock(space, x);
}
