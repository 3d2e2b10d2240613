import { checkFinite, checkSameSizes } from "../checks";
import { matrix, type Matrix } from "../linalg/matrix";
import { multiply } from "../linalg/multiply";
import { swapAxes } from "../operator/swap-axes";
import { core, tall, wide } from "../train/core";
import { sizesOf } from "../train/shape";
import type { Core, OperatorCore, TensorTrain, TrainOperator } from "../types";
import { roundChain, type Chain } from "./chain";
import { readOptions, type RoundOptions } from "./options";

/**
 * `round(apply(a, x))` with the same guarantee, but without forming the cores of the product.
 *
 * @throws RangeError if the operator's columns do not match the train's sizes, or a core is not finite.
 */
export function applyAndRound(a: TrainOperator, x: TensorTrain, options: RoundOptions = {}): TensorTrain {
  checkSameSizes(
    "applyAndRound",
    a.cores.map(({ cols }) => cols),
    sizesOf(x),
  );
  checkFinite("applyAndRound, operator", a);
  checkFinite("applyAndRound, train", x);
  const chain: Chain = {
    length: x.cores.length,
    multiplyLeft: (k, factor) => fromLeft(factor, a.cores[k], x.cores[k]),
    multiplyRight: (k, factor) => fromRight(a.cores[k], x.cores[k], factor),
  };
  return roundChain(chain, readOptions("applyAndRound", options));
}

/** (s, ac) × (a, i, j, b) × (c, j, d) → (s, i, bd) */
function fromLeft(factor: Matrix, { left, rows, cols, right, data }: OperatorCore, x: Core): Core {
  const half = multiply(matrix(factor.rows * left, x.left, factor.data), wide(x)).data; // (s, aj, d)
  const stacked = matrix(left * cols, factor.rows * x.right, swapAxes(half, factor.rows, left * cols, x.right)); // (aj, sd)
  const operator = matrix(left * cols, rows * right, swapAxes(data, rows, cols, right)); // (aj, ib)
  const whole = multiply(operator, stacked, { transposeA: true }).data; // (ib, s, d)
  return core(factor.rows, rows, right * x.right, swapAxes(whole, rows * right, factor.rows, x.right));
}

/** (a, i, j, b) × (c, j, d) × (bd, s) → (ac, i, s) */
function fromRight({ left, rows, cols, right, data }: OperatorCore, x: Core, factor: Matrix): Core {
  const spread = matrix(x.right, right * factor.cols, swapAxes(factor.data, right, x.right, factor.cols)); // (d, bs)
  const half = multiply(tall(x), spread).data; // (c, jb, s)
  const stacked = matrix(cols * right, x.left * factor.cols, swapAxes(half, x.left, cols * right, factor.cols)); // (jb, cs)
  const whole = multiply(matrix(left * rows, cols * right, data), stacked).data; // (a, i, c, s)
  return core(left * x.left, rows, factor.cols, swapAxes(whole, rows, x.left, factor.cols));
}
