import { cholesky, multiply, symmetricEigen, type Matrix } from "@fullgrid/tt-core/linalg";
import { refuse } from "../input/input-error";
import { brief } from "../input/phrases";
import { onePerAsset } from "../input/read";

type Table = readonly (readonly number[])[];

const FIELD = "market.correlation";
const MEND = "Correct it, or pass --repair-correlation to use the nearest valid matrix.";
/** Faults below this are rounding errors. */
const SLACK = 1e-9;

/** A valid correlation matrix from what the user gave. A repair is reported in `warnings`. */
export function checkCorrelation(
  given: number | Table | undefined,
  names: readonly string[],
  repair: boolean,
  warnings: string[],
): Table {
  const assets = names.length;
  if (assets === 1 && typeof given === "object" && given.length > 1)
    warnings.push(`${FIELD} has ${given.length} rows, but market.spots has one asset, so it is not used.`);
  if (assets === 1) return [[1]];
  if (given === undefined)
    refuse(FIELD, `is missing. With ${assets} assets, give a matrix, or one number for every pair.`);
  const table = typeof given === "number" ? uniformCorrelation(assets, given) : checkShape(given, assets);
  const tidy = table.map((row, i) => row.map((rho, j) => (i === j ? 1 : clamp((rho + table[j][i]) / 2))));
  const fault = asymmetryOf(table) ?? indefinitenessOf(tidy, typeof given === "number");
  if (!fault) return tidy;
  if (!repair) refuse(FIELD, `${fault}. ${MEND}`);
  const repaired = nearestCorrelation(tidy);
  warnings.push(`${FIELD} ${fault}, so the nearest valid matrix is used. ${changeFrom(table, repaired, names)}`);
  return repaired;
}

function uniformCorrelation(assets: number, rho: number): number[][] {
  return Array.from({ length: assets }, (_, i) => Array.from({ length: assets }, (_, j) => (i === j ? 1 : rho)));
}

export function smallestEigenvalue(table: Table): number {
  return Math.min(...symmetricEigen(matrixOf(table)).values);
}

function isSemidefinite(table: Table): boolean {
  return cholesky(matrixOf(table.map((row, i) => row.map((rho, j) => (i === j ? rho + SLACK : rho))))) !== undefined;
}

function checkShape(table: Table, assets: number): Table {
  onePerAsset(FIELD, table, assets).forEach((row, i) => onePerAsset(`${FIELD}[${i}]`, row, assets));
  const at = table.findIndex((row, i) => Math.abs(row[i] - 1) > SLACK);
  if (at >= 0) {
    refuse(
      `${FIELD}[${at}][${at}]`,
      `is ${table[at][at]}, but the diagonal must be 1. Give correlations, not covariances.`,
    );
  }
  return table;
}

function asymmetryOf(table: Table): string | undefined {
  for (const [i, row] of table.entries()) {
    const j = row.findIndex((rho, j) => Math.abs(rho - table[j][i]) > SLACK);
    if (j >= 0) return `is not symmetric ([${i}][${j}] is ${row[j]}, but [${j}][${i}] is ${table[j][i]})`;
  }
  return undefined;
}

function indefinitenessOf(table: Table, uniform: boolean): string | undefined {
  if (isSemidefinite(table)) return undefined;
  const smallest = brief(smallestEigenvalue(table), 2);
  const bound = `: ${table.length} assets cannot all have a correlation below ${brief(-1 / (table.length - 1))}`;
  return `is not positive semidefinite (smallest eigenvalue ${smallest}${uniform ? bound : ""})`;
}

/** Nearest in the Frobenius norm, by alternating projections with Dykstra's correction (Higham 2002). */
function nearestCorrelation(table: Table): number[][] {
  const size = table.length;
  const shifted = matrixOf(table);
  let part = positivePart(shifted);
  // Only the diagonal is projected, so the correction amounts to shifting the diagonal until the positive part's is 1.
  for (let round = 0; round < 500; round++) {
    const gaps = table.map((_, i) => 1 - part[i * size + i]);
    if (Math.max(...gaps.map(Math.abs)) < SLACK) break;
    gaps.forEach((gap, i) => (shifted.data[i * size + i] += gap));
    part = positivePart(shifted);
  }
  // Scaling to a unit diagonal keeps it semidefinite, so the result is valid even if the rounds ran out.
  const entry = (i: number, j: number): number =>
    clamp(part[i * size + j] / Math.sqrt(part[i * size + i] * part[j * size + j]));
  return table.map((row, i) => row.map((_, j) => (i === j ? 1 : entry(Math.min(i, j), Math.max(i, j)))));
}

function positivePart(matrix: Matrix): Float64Array {
  const { values, vectors } = symmetricEigen(matrix);
  const data = vectors.data.map((entry, at) => entry * Math.max(values[at % vectors.cols], 0));
  return multiply({ ...vectors, data }, vectors, { transposeB: true }).data;
}

function changeFrom(before: Table, after: Table, names: readonly string[]): string {
  const changes = before.flatMap((row, i) => row.map((rho, j) => ({ i, j, size: Math.abs(after[i][j] - rho) })));
  const { i, j } = changes.reduce((largest, change) => (change.size > largest.size ? change : largest));
  const distance = Math.sqrt(changes.reduce((sum, { size }) => sum + size * size, 0));
  const largest = `${names[i]} with ${names[j]}, from ${before[i][j]} to ${brief(after[i][j], 4)}`;
  return `The largest change is ${largest}; the Frobenius distance is ${brief(distance, 3)}.`;
}

function matrixOf(table: Table): Matrix {
  return { rows: table.length, cols: table.length, data: Float64Array.from(table.flat()) };
}

function clamp(rho: number): number {
  return Math.min(Math.max(rho, -1), 1);
}
