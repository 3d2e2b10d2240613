// The layout, all little-endian: "FGTT", then the version, the dimensions of a core (3 or 4) and the number of cores
// as uint32; every core's shape as uint32; every core's entries as float64; a CRC-32 of all that comes before it.
import { product } from "../train/core";
import type { TensorTrain, TrainOperator } from "../types";
import { arraysOf, operatorOf, trainOf, viewOf, writeDoubles, type StoredArray } from "./arrays";
import { checksum } from "./checksum";

const MAGIC = 0x54544746;
const VERSION = 1;
const HEADER_BYTES = 16;
const CHECKSUM_BYTES = 4;

/** A train or an operator as bytes, exactly, with a checksum. */
export function serialize(x: TensorTrain | TrainOperator): Uint8Array {
  const arrays = arraysOf("serialize", x);
  const words = [MAGIC, VERSION, arrays[0].shape.length, arrays.length, ...arrays.flatMap(({ shape }) => shape)];
  const entries = arrays.reduce((total, { data }) => total + data.length, 0);
  const bytes = new Uint8Array(4 * words.length + 8 * entries + CHECKSUM_BYTES);
  const view = viewOf(bytes);
  words.forEach((word, k) => view.setUint32(4 * k, word, true));
  const end = arrays.reduce((offset, { data }) => writeDoubles(view, offset, data), 4 * words.length);
  view.setUint32(end, checksum(bytes.subarray(0, end)), true);
  return bytes;
}

/**
 * The train that `serialize` wrote.
 *
 * @throws RangeError if the bytes are damaged or hold something else.
 */
export function deserialize(bytes: Uint8Array): TensorTrain {
  return trainOf("deserialize", readArrays("deserialize", bytes));
}

/**
 * The operator that `serialize` wrote.
 *
 * @throws RangeError if the bytes are damaged or hold something else.
 */
export function deserializeOperator(bytes: Uint8Array): TrainOperator {
  return operatorOf("deserializeOperator", readArrays("deserializeOperator", bytes));
}

function readArrays(caller: string, bytes: Uint8Array): StoredArray[] {
  if (!ArrayBuffer.isView(bytes)) throw new TypeError(`${caller}: pass the bytes as a Uint8Array.`);
  const view = viewOf(bytes);
  const word = (k: number): number => view.getUint32(4 * k, true);
  const end = bytes.length - CHECKSUM_BYTES;
  if (end < HEADER_BYTES || word(0) !== MAGIC)
    throw new RangeError(`${caller}: these bytes did not come from serialize.`);
  if (word(1) !== VERSION) {
    throw new RangeError(`${caller}: the format is version ${word(1)}, but this release reads only ${VERSION}.`);
  }
  const damaged = new RangeError(`${caller}: the bytes are damaged or cut short.`);
  const [dimensions, count] = [word(2), word(3)];
  let offset = HEADER_BYTES + 4 * dimensions * count;
  if (view.getUint32(end, true) !== checksum(bytes.subarray(0, end)) || dimensions === 0 || offset > end) throw damaged;

  const arrays = Array.from({ length: count }, (_, k) => {
    const shape = Array.from({ length: dimensions }, (_, axis) => word(HEADER_BYTES / 4 + k * dimensions + axis));
    if (offset + 8 * product(shape) > end) throw damaged;
    const data = new Float64Array(product(shape));
    for (let at = 0; at < data.length; at++, offset += 8) data[at] = view.getFloat64(offset, true);
    return { shape, data };
  });
  if (offset !== end) throw damaged;
  return arrays;
}
