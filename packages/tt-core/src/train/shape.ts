import type { TensorTrain, TrainOperator } from "../types";

/** The size of each mode. */
export function sizesOf({ cores }: TensorTrain): number[] {
  return cores.map(({ size }) => size);
}

/** The d + 1 ranks, with the 1 at each end. */
export function ranksOf({ cores }: TensorTrain | TrainOperator): number[] {
  return [1, ...cores.map(({ right }) => right)];
}

/** The largest rank. */
export function maxRankOf(x: TensorTrain | TrainOperator): number {
  return ranksOf(x).reduce((largest, rank) => Math.max(largest, rank));
}
