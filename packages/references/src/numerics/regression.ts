import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { range } from "./vectors";

/** Least squares by the scaled normal equations. `undefined` if there are too few rows to trust. */
export function regress(
  rows: readonly number[],
  termsOf: (row: number) => Float64Array,
  targets: Float64Array,
): number[] | undefined {
  if (rows.length === 0) return undefined;
  const width = termsOf(rows[0]).length;
  if (rows.length < 3 * width) return undefined;
  const [gram, moments] = [new Float64Array(width * width), new Float64Array(width)];
  for (const row of rows) {
    const terms = termsOf(row);
    for (let a = 0; a < width; a++) {
      moments[a] += terms[a] * targets[row];
      for (let b = 0; b <= a; b++) gram[a * width + b] += terms[a] * terms[b];
    }
  }
  const scales = range(width).map((a) => Math.sqrt(gram[a * width + a]) || 1);
  const scaled = scales.map((left, a) =>
    scales.map((right, b) => gram[Math.max(a, b) * width + Math.min(a, b)] / (left * right) + (a === b ? 1e-10 : 0)),
  );
  const solution = new SingularValueDecomposition(new Matrix(scaled)).solve(
    Matrix.columnVector(scales.map((scale, a) => moments[a] / scale)),
  );
  return scales.map((scale, a) => solution.get(a, 0) / scale);
}

/** A fall to 0.1% of today's spot. One to zero, after a large dividend, would outweigh every other path in a fit. */
const LOWEST_LOG_MOVE = -7;

/** The move of a log-spot, in deviations. */
export function regressorOf(logMove: number, deviation: number): number {
  return Math.max(logMove, LOWEST_LOG_MOVE) / deviation;
}
