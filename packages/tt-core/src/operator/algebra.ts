import { checkSameSizes } from "../checks";
import { matrix } from "../linalg/matrix";
import { multiply } from "../linalg/multiply";
import { addAll, scale } from "../train/arithmetic";
import { sizesOf } from "../train/shape";
import type { OperatorCore, TensorTrain, TrainOperator } from "../types";
import { asOperator, asTrain } from "./flatten";
import { swapAxes } from "./swap-axes";

/** From this many columns in a core, a matrix product beats the loop that skips zeros. */
const MANY_COLUMNS = 8;

/** A·x, exactly. The ranks multiply, so `round` the result, or use `applyAndRound`. */
export function apply(a: TrainOperator, x: TensorTrain): TensorTrain {
  checkSameSizes(
    "apply",
    a.cores.map(({ cols }) => cols),
    sizesOf(x),
  );
  const column = asOperator(
    x,
    x.cores.map(({ size }) => ({ rows: size, cols: 1 })),
  );
  return asTrain(compose(a, column));
}

/** The matrix product A·B, exactly. The ranks multiply. */
export function compose(a: TrainOperator, b: TrainOperator): TrainOperator {
  checkSameSizes(
    "compose",
    a.cores.map(({ cols }) => cols),
    b.cores.map(({ rows }) => rows),
  );
  const cores = a.cores.map((first, k) => {
    const second = b.cores[k];
    const data = first.cols < MANY_COLUMNS ? composeByLoop(first, second) : composeByProduct(first, second);
    return {
      left: first.left * second.left,
      rows: first.rows,
      cols: second.cols,
      right: first.right * second.right,
      data,
    };
  });
  return { cores };
}

/** (a, i, j, b) × (c, j, l, d) → (a, c, i, l, b, d) */
function composeByLoop(p: OperatorCore, q: OperatorCore): Float64Array {
  const right = p.right * q.right;
  const result = new Float64Array(p.left * q.left * p.rows * q.cols * right);
  for (let at = 0; at < p.data.length; at++) {
    const factor = p.data[at];
    if (factor === 0) continue;
    const b = at % p.right;
    const j = Math.floor(at / p.right) % p.cols;
    const i = Math.floor(at / (p.right * p.cols)) % p.rows;
    const a = Math.floor(at / (p.right * p.cols * p.rows));
    for (let c = 0; c < q.left; c++) {
      for (let l = 0; l < q.cols; l++) {
        const to = (((a * q.left + c) * p.rows + i) * q.cols + l) * right + b * q.right;
        const from = ((c * q.rows + j) * q.cols + l) * q.right;
        for (let d = 0; d < q.right; d++) result[to + d] += factor * q.data[from + d];
      }
    }
  }
  return result;
}

/** (a, i, j, b) × (c, j, l, d) → (a, c, i, l, b, d) */
function composeByProduct(p: OperatorCore, q: OperatorCore): Float64Array {
  const first = matrix(p.data.length / p.cols, p.cols, swapAxes(p.data, p.cols, p.right, 1)); // (aib, j)
  const second = matrix(q.rows, q.data.length / q.rows, swapAxes(q.data, q.left, q.rows, q.cols * q.right)); // (j, cld)
  const paired = swapAxes(multiply(first, second).data, p.right, q.left * q.cols, q.right); // (a, i, c, l, b, d)
  return swapAxes(paired, p.rows, q.left, q.cols * p.right * q.right);
}

/** The exact sum of one or more operators. The ranks add, so follow it with `roundOperator`. */
export function addOperators(...terms: readonly TrainOperator[]): TrainOperator {
  if (terms.length === 0) throw new RangeError("addOperators: there must be at least one term.");
  const shapes = terms.map(({ cores }) => cores.map(({ rows, cols }) => `${rows} × ${cols}`));
  for (const shape of shapes) checkSameSizes("addOperators", shapes[0], shape);
  return asOperator(addAll(terms.map(asTrain)), terms[0].cores);
}

/** factor · A. Only the first core changes. */
export function scaleOperator(a: TrainOperator, factor: number): TrainOperator {
  return asOperator(scale(asTrain(a), factor), a.cores);
}

/** The Kronecker product: the modes of each operator in turn. */
export function kroneckerOperators(...factors: readonly TrainOperator[]): TrainOperator {
  return { cores: factors.flatMap(({ cores }) => cores) };
}

/** Aᵀ. */
export function transposeOperator(a: TrainOperator): TrainOperator {
  const cores = a.cores.map(({ left, rows, cols, right, data }) => {
    return { left, rows: cols, cols: rows, right, data: swapAxes(data, rows, cols, right) };
  });
  return { cores };
}
