import { core } from "../train/core";
import type { OperatorCore, TensorTrain, TrainOperator } from "../types";

/** The operator as a train whose index is (row, column). It shares the data. */
export function asTrain({ cores }: TrainOperator): TensorTrain {
  return { cores: cores.map(({ left, rows, cols, right, data }) => core(left, rows * cols, right, data)) };
}

/** The inverse of `asTrain`. */
export function asOperator(
  { cores }: TensorTrain,
  modes: readonly Pick<OperatorCore, "rows" | "cols">[],
): TrainOperator {
  return {
    cores: cores.map(({ left, right, data }, k) => ({ left, rows: modes[k].rows, cols: modes[k].cols, right, data })),
  };
}
