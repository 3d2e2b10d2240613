import { checkDenseSize, checkSizes, groupsOf } from "../checks";
import { checkMatrix, matrix, type Matrix } from "../linalg/matrix";
import { multiply } from "../linalg/multiply";
import type { RoundOptions } from "../rounding/options";
import { product } from "../train/core";
import { compress } from "../train/dense";
import type { OperatorCore, TrainOperator } from "../types";
import { asOperator } from "./flatten";
import { swapAxes } from "./swap-axes";

/** (a, i, j, b) × (b, k, l, c) → (a, ik, jl, c) */
function merge(p: OperatorCore, q: OperatorCore): OperatorCore {
  const first = matrix(p.data.length / p.right, p.right, p.data);
  const { data } = multiply(first, matrix(q.left, q.data.length / q.left, q.data));
  const swapped = swapAxes(data, p.cols, q.rows, q.cols * q.right);
  return { left: p.left, rows: p.rows * q.rows, cols: p.cols * q.cols, right: q.right, data: swapped };
}

function mergeAll(caller: string, cores: readonly OperatorCore[]): OperatorCore {
  const entries = product(cores.map(({ rows, cols }) => rows * cols));
  checkDenseSize(caller, cores[0].left * entries * cores[cores.length - 1].right);
  return cores.reduce(merge);
}

/** `fuse` for an operator: merges the first `counts[0]` cores into one, then the next `counts[1]`, and so on. */
export function fuseOperator(a: TrainOperator, counts: readonly number[]): TrainOperator {
  return { cores: groupsOf("fuseOperator", a.cores, counts).map((group) => mergeAll("fuseOperator", group)) };
}

/**
 * The operator's matrix.
 *
 * @throws RangeError if it has more than 2³⁰ entries.
 */
export function operatorToDense(a: TrainOperator): Matrix {
  const { rows, cols, data } = mergeAll("operatorToDense", a.cores);
  return { rows, cols, data: a.cores.length === 1 ? data.slice() : data };
}

/**
 * Compresses a matrix by TT-SVD. Core k has `rows[k]` rows and `cols[k]` columns.
 *
 * @throws RangeError if the sizes do not multiply to the matrix's, or an entry is not finite.
 */
export function operatorFromDense(
  a: Matrix,
  rows: readonly number[],
  cols: readonly number[],
  options: RoundOptions = {},
): TrainOperator {
  const caller = "operatorFromDense";
  checkMatrix(caller, a);
  checkSizes(caller, rows);
  checkSizes(caller, cols);
  if (rows.length !== cols.length || product(rows) !== a.rows || product(cols) !== a.cols) {
    const sizes = `rows [${rows.join(", ")}] and columns [${cols.join(", ")}]`;
    throw new RangeError(`${caller}: ${sizes} must be equally many, and multiply to ${a.rows} × ${a.cols}.`);
  }
  // Each step moves one column index forward, to follow its row index.
  const interleaved = rows.reduce(
    (data, _, k) => swapAxes(data, product(rows.slice(k + 1)), cols[k], product(cols.slice(k + 1))),
    a.data,
  );
  const sizes = rows.map((count, k) => count * cols[k]);
  const modes = rows.map((count, k) => ({ rows: count, cols: cols[k] }));
  return asOperator(compress(caller, interleaved, sizes, options), modes);
}
