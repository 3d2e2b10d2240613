/** One core of a train. Entry (a, i, b) is `data[(a * size + i) * right + b]`. */
export interface Core {
  readonly left: number;
  readonly size: number;
  readonly right: number;
  readonly data: Float64Array;
}

/** A tensor as a chain of cores whose outer ranks are 1. The first mode varies slowest in dense order. */
export interface TensorTrain {
  readonly cores: readonly Core[];
}

/** One core of an operator. Entry (a, i, j, b) is `data[((a * rows + i) * cols + j) * right + b]`. */
export interface OperatorCore {
  readonly left: number;
  readonly rows: number;
  readonly cols: number;
  readonly right: number;
  readonly data: Float64Array;
}

/** A matrix as a chain of cores (a matrix product operator). */
export interface TrainOperator {
  readonly cores: readonly OperatorCore[];
}
