import { identityMatrix, lu, matrix, multiply, pivotedQr, solve, type Matrix } from "@fullgrid/tt-core/linalg";

/** A few rows of a matrix, and every row as a combination of them: `a ≈ coefficients · a[rows]`. */
export interface RowSelection {
  readonly rows: number[];
  /** One row for each row of the matrix, one column for each chosen row. */
  readonly coefficients: Matrix;
}

export interface MaxvolOptions {
  /** No coefficient is larger than this in size. Above 1. @defaultValue 1.05 */
  readonly bound?: number;
}

const DEFAULT_BOUND = 1.05;
/** Columns that are independent by less than this are taken as dependent. */
const SINGULAR = 1e-14;
/** How many candidate rows a round of swaps works on, for each column. */
const CANDIDATES_PER_COLUMN = 6;

/**
 * Finds rows whose volume no single swap can raise by more than `bound` (Goreinov et al. 2010). O(m r²).
 * A singular matrix gives as many rows as its rank, and a zero matrix gives one.
 *
 * @throws RangeError if an entry is not finite, the matrix is empty, or `bound` is not above 1.
 * @example
 * const { rows, coefficients } = maxvol({ rows: 3, cols: 2, data: Float64Array.of(1, 0, 0.5, 0.5, 0, 1) });
 */
export function maxvol(a: Matrix, { bound = DEFAULT_BOUND }: MaxvolOptions = {}): RowSelection {
  if (!(bound > 1)) throw new RangeError(`bound must be above 1, but is ${bound}.`);
  if (a.rows < 1 || a.cols < 1) throw new RangeError(`maxvol needs entries, but the matrix is ${a.rows} × ${a.cols}.`);
  return dominantRows(pivotedQr(withUnitColumns(a), { tolerance: SINGULAR }).q, bound);
}

/** `maxvol` of a basis whose columns are known to be well conditioned. */
export function dominantRows(basis: Matrix, bound = DEFAULT_BOUND): RowSelection {
  const rows = Array.from(lu(basis).rows).slice(0, basis.cols);
  let coefficients = inTermsOf(basis, rows);
  // A swap updates every row it is given, so swap among a few candidates and catch up the rest by one product.
  for (let worst = rowsBeyond(coefficients, bound); worst.length > 0; worst = rowsBeyond(coefficients, bound)) {
    const candidates = [...rows, ...worst.slice(0, CANDIDATES_PER_COLUMN * basis.cols)];
    swapToDominance(takeRows(coefficients, candidates), bound, (column, row) => (rows[column] = candidates[row]));
    coefficients = inTermsOf(coefficients, rows);
  }
  return { rows, coefficients };
}

/** The selection for a matrix of zeros, which any row describes. */
export function singleRow(height: number, row: number): RowSelection {
  const coefficients = matrix(height, 1);
  coefficients.data[row] = 1;
  return { rows: [row], coefficients };
}

/** Scaling a column changes no choice of rows, and keeps a small column from passing for a dependent one. */
function withUnitColumns({ rows, cols, data }: Matrix): Matrix {
  const largest = new Float64Array(cols);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++, at++) {
      if (!Number.isFinite(data[at])) throw new RangeError(`Entry (${i}, ${j}) of the matrix is ${data[at]}.`);
      largest[j] = Math.max(largest[j], Math.abs(data[at]));
    }
  }
  const scaled = matrix(rows, cols);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++, at++) scaled.data[at] = data[at] / (largest[j] || 1);
  }
  return scaled;
}

export function takeRows({ cols, data }: Matrix, rows: readonly number[]): Matrix {
  const taken = matrix(rows.length, cols);
  rows.forEach((row, i) => taken.data.set(data.subarray(row * cols, (row + 1) * cols), i * cols));
  return taken;
}

/** a · a[rows]⁻¹, with the chosen rows exact. */
function inTermsOf(a: Matrix, rows: readonly number[]): Matrix {
  const result = multiply(a, solve(takeRows(a, rows), identityMatrix(a.cols)));
  rows.forEach((row, column) => {
    result.data.fill(0, row * a.cols, (row + 1) * a.cols);
    result.data[row * a.cols + column] = 1;
  });
  return result;
}

/** The rows that hold an entry beyond the bound, worst first. */
function rowsBeyond({ rows, cols, data }: Matrix, bound: number): number[] {
  const sizes = new Float64Array(rows);
  const beyond: number[] = [];
  for (let i = 0; i < rows; i++) {
    sizes[i] = Math.abs(data[largestAt(data, i * cols, (i + 1) * cols)]);
    if (sizes[i] > bound) beyond.push(i);
  }
  return beyond.sort((i, j) => sizes[j] - sizes[i]);
}

/** Each swap multiplies the volume by more than `bound`, so the loop ends. Overwrites its matrix. */
function swapToDominance({ cols, data }: Matrix, bound: number, onSwap: (column: number, row: number) => void): void {
  for (let at = largestAt(data, 0, data.length); Math.abs(data[at]) > bound; at = largestAt(data, 0, data.length)) {
    const column = at % cols;
    const pivot = data[at];
    const change = data.slice(at - column, at - column + cols);
    change[column] -= 1;
    for (let start = 0; start < data.length; start += cols) {
      const factor = data[start + column] / pivot;
      if (factor !== 0) for (let j = 0; j < cols; j++) data[start + j] -= factor * change[j];
    }
    onSwap(column, (at - column) / cols);
  }
}

/** The place of the first entry of largest size in `[from, to)`. */
export function largestAt(data: Float64Array, from: number, to: number): number {
  let place = from;
  let largest = -1;
  for (let at = from; at < to; at++) {
    const size = Math.abs(data[at]);
    if (size > largest) {
      largest = size;
      place = at;
    }
  }
  return place;
}
