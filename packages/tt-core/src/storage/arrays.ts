// What the file formats share: a train or an operator is a list of arrays.
import { checkCores, shapeOf } from "../checks";
import type { TensorTrain, TrainOperator } from "../types";

/** An array in row-major order. */
export interface StoredArray {
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

export function arraysOf(caller: string, { cores }: TensorTrain | TrainOperator): StoredArray[] {
  checkCores(caller, cores);
  return cores.map((core) => ({ shape: shapeOf(core), data: core.data }));
}

export function trainOf(caller: string, arrays: readonly StoredArray[]): TensorTrain {
  checkDimensions(caller, arrays, 3, "a train's cores have 3 and an operator's 4");
  const cores = arrays.map(({ shape: [left, size, right], data }) => ({ left, size, right, data }));
  checkCores(caller, cores);
  return { cores };
}

export function operatorOf(caller: string, arrays: readonly StoredArray[]): TrainOperator {
  checkDimensions(caller, arrays, 4, "an operator's cores have 4 and a train's 3");
  const cores = arrays.map(({ shape: [left, rows, cols, right], data }) => ({ left, rows, cols, right, data }));
  checkCores(caller, cores);
  return { cores };
}

function checkDimensions(caller: string, arrays: readonly StoredArray[], dimensions: number, rule: string): void {
  const k = arrays.findIndex(({ shape }) => shape.length !== dimensions);
  if (k >= 0) throw new RangeError(`${caller}: array ${k} has ${arrays[k].shape.length} dimensions, but ${rule}.`);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Writes little-endian doubles, and returns the offset after them. */
export function writeDoubles(view: DataView, offset: number, data: Float64Array): number {
  for (let at = 0; at < data.length; at++) view.setFloat64(offset + 8 * at, data[at], true);
  return offset + 8 * data.length;
}
