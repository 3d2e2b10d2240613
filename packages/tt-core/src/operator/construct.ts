import { checkCores, checkSizes } from "../checks";
import { constant } from "../train/construct";
import type { Core, OperatorCore, TensorTrain, TrainOperator } from "../types";

/**
 * An operator of the given cores, which it shares.
 *
 * @throws RangeError if a core's data does not match its shape, or neighbouring ranks differ.
 */
export function trainOperator(cores: readonly OperatorCore[]): TrainOperator {
  checkCores("trainOperator", cores);
  return { cores };
}

/** The diagonal matrix with x on its diagonal. */
export function diagonal(x: TensorTrain): TrainOperator {
  return { cores: x.cores.map(diagonalCore) };
}

function diagonalCore({ left, size, right, data }: Core): OperatorCore {
  const spread = new Float64Array(left * size * size * right);
  for (let row = 0; row < left * size; row++) {
    spread.set(data.subarray(row * right, (row + 1) * right), (row * size + (row % size)) * right);
  }
  return { left, rows: size, cols: size, right, data: spread };
}

/** The identity on trains of the given sizes. */
export function identityOperator(sizes: readonly number[]): TrainOperator {
  checkSizes("identityOperator", sizes);
  return diagonal(constant(sizes, 1));
}
