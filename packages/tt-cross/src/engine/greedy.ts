import { matrix, type Matrix } from "@fullgrid/tt-core/linalg";
import { largestAt, singleRow, type RowSelection } from "../maxvol";

/** What a choice of rows must achieve. */
export interface Goal {
  /** A residual of this size may be left. */
  readonly threshold: number;
  /** A lower threshold for preferred rows: dropping one orphans every pivot that extends it. */
  readonly keepThreshold: number;
  readonly maxRank: number;
  /** The rows chosen last time, whose fibres are in the cache. */
  readonly preferred: readonly number[];
}

/** A preferred row is passed over only for a pivot that is this many times larger. */
const LOYALTY = 100;

/** Rank-revealing LU with threshold pivoting: takes the largest residual until none is left. Overwrites its matrix. */
export function greedyRows(residual: Matrix, goal: Goal): RowSelection {
  const { threshold, keepThreshold, maxRank, preferred } = goal;
  const { rows: height, cols, data } = residual;
  const rows: number[] = [];
  const multipliers: Float64Array[] = [];
  let largest = largestAt(data, 0, data.length);
  if (data[largest] === 0) return singleRow(height, preferred[0] ?? 0);
  while (rows.length < maxRank) {
    const loyal = largestAmong(residual, preferred);
    const [loyalSize, largestSize] = [loyal < 0 ? 0 : Math.abs(data[loyal]), Math.abs(data[largest])];
    if (rows.length > 0 && largestSize <= threshold && loyalSize <= keepThreshold) break;
    const pivot = LOYALTY * loyalSize >= largestSize ? loyal : largest;
    const column = new Float64Array(height);
    largest = eliminate(residual, pivot, column);
    rows.push(Math.floor(pivot / cols));
    multipliers.push(column);
  }
  return { rows, coefficients: coefficientsOf(multipliers, rows) };
}

function largestAmong({ cols, data }: Matrix, rows: readonly number[]): number {
  let best = -1;
  for (const row of rows) {
    const at = largestAt(data, row * cols, (row + 1) * cols);
    if (best < 0 || Math.abs(data[at]) > Math.abs(data[best])) best = at;
  }
  return best;
}

/** Subtracts the cross through a pivot, writes the column of L, and returns the place of the largest entry left. */
function eliminate({ rows, cols, data }: Matrix, pivot: number, multipliers: Float64Array): number {
  const column = pivot % cols;
  const pivotRow = data.slice(pivot - column, pivot - column + cols);
  let place = 0;
  let largest = 0;
  for (let i = 0, start = 0; i < rows; i++, start += cols) {
    const factor = (multipliers[i] = data[start + column] / pivotRow[column]);
    // Exactly zero, where a subtraction would leave roundoff that could be chosen again.
    data[start + column] = factor * pivotRow[column];
    for (let j = 0; j < cols; j++) {
      const size = Math.abs((data[start + j] -= factor * pivotRow[j]));
      if (size > largest) {
        largest = size;
        place = start + j;
      }
    }
  }
  return place;
}

/** L · L[rows]⁻¹ by back substitution, where L[rows] is unit lower triangular. Overwrites L's columns. */
function coefficientsOf(columns: readonly Float64Array[], rows: readonly number[]): Matrix {
  const height = columns[0].length;
  const coefficients = matrix(height, rows.length);
  for (let j = rows.length - 1; j >= 0; j--) {
    const column = columns[j];
    const factors = rows.map((row) => column[row]);
    for (let later = j + 1; later < rows.length; later++) {
      const [factor, solved] = [factors[later], columns[later]];
      for (let i = 0; i < height; i++) column[i] -= factor * solved[i];
    }
    for (let i = 0; i < height; i++) coefficients.data[i * rows.length + j] = column[i];
  }
  return coefficients;
}
