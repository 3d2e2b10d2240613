import { matrix, svd, type Matrix } from "@fullgrid/tt-core/linalg";
import { dominantRows, singleRow, type RowSelection } from "../maxvol";
import type { Goal } from "./greedy";

/** Singular values below this share of the first are roundoff. */
const NOISE = 4 * Number.EPSILON;

/** The rows that maxvol picks from a matrix's leading singular vectors. */
export function leadingRows(block: Matrix, { threshold, maxRank, preferred }: Goal): RowSelection {
  const { u, values } = svd(block);
  if (values[0] === 0) return singleRow(block.rows, preferred[0] ?? 0);
  const floor = Math.max(threshold, NOISE * values[0]);
  let rank = 1;
  while (rank < Math.min(maxRank, values.length) && values[rank] > floor) rank++;
  return dominantRows(firstColumns(u, rank));
}

function firstColumns(a: Matrix, cols: number): Matrix {
  if (cols === a.cols) return a;
  const kept = matrix(a.rows, cols);
  for (let i = 0; i < a.rows; i++) for (let j = 0; j < cols; j++) kept.data[i * cols + j] = a.data[i * a.cols + j];
  return kept;
}
