import { leadingBasis, type Matrix } from "@fullgrid/tt-core/linalg";
import { dominantRows, singleRow, type RowSelection } from "../maxvol";
import type { Goal } from "./greedy";
import { rootMeanSquare } from "./statistics";

/** A residual below this share of a block's norm is roundoff. */
const NOISE = 4 * Number.EPSILON;

/** The rows that maxvol picks from a matrix's leading singular vectors. */
export function leadingRows(block: Matrix, { threshold, maxRank, preferred }: Goal): RowSelection {
  const typical = rootMeanSquare(block.data);
  if (typical === 0) return singleRow(block.rows, preferred[0] ?? 0);
  const tolerance = Math.min(1, Math.max(NOISE, threshold / typical / Math.sqrt(block.data.length)));
  return dominantRows(leadingBasis(block, { tolerance, maxRank }).basis);
}
