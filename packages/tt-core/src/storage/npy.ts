// NumPy's .npy format: a magic string, a version, a Python dictionary that describes the array, and its entries.
import { swapAxes } from "../operator/swap-axes";
import { product } from "../train/core";
import { viewOf, writeDoubles, type StoredArray } from "./arrays";

const MAGIC = "\x93NUMPY";
const ALIGNMENT = 64;

type Reader = (view: DataView, offset: number, littleEndian: boolean) => number;

/** IEEE 754 half precision, which DataView reads only from Node 24. */
function halfOf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 0x1f, (bits & 0x3ff) / 2 ** 10];
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

/** By NumPy's type code: a kind, and the bytes of an entry. An integer beyond 2⁵³ is rounded, as by `astype(float)`. */
const READERS: Readonly<Record<string, Reader | undefined>> = {
  f8: (view, offset, littleEndian) => view.getFloat64(offset, littleEndian),
  f4: (view, offset, littleEndian) => view.getFloat32(offset, littleEndian),
  f2: (view, offset, littleEndian) => halfOf(view.getUint16(offset, littleEndian)),
  i8: (view, offset, littleEndian) => Number(view.getBigInt64(offset, littleEndian)),
  i4: (view, offset, littleEndian) => view.getInt32(offset, littleEndian),
  i2: (view, offset, littleEndian) => view.getInt16(offset, littleEndian),
  i1: (view, offset) => view.getInt8(offset),
  u8: (view, offset, littleEndian) => Number(view.getBigUint64(offset, littleEndian)),
  u4: (view, offset, littleEndian) => view.getUint32(offset, littleEndian),
  u2: (view, offset, littleEndian) => view.getUint16(offset, littleEndian),
  u1: (view, offset) => view.getUint8(offset),
  b1: (view, offset) => Math.sign(view.getUint8(offset)),
};

/** Why a type has no reader, and what to do. */
function refusalOf(type: string): string {
  const bits = 8 * Number(type.slice(1));
  if (type.startsWith("c")) return `(complex${bits}), but a train is real. Save core.real if that loses nothing.`;
  // The header does not say whether these are x87's 80 bits, IEEE's 128, or a pair of doubles.
  if (type.startsWith("f")) return `(longdouble), whose layout depends on the machine. Save core.astype(float).`;
  if (type === "O") return "(object). Save the cores one by one, with numpy.savez(file, *cores).";
  return "(not numbers). Save floats, integers or booleans.";
}

export function writeNpy({ shape, data }: StoredArray): Uint8Array {
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(", ")}), }`;
  const prefixBytes = MAGIC.length + 4;
  const start = Math.ceil((prefixBytes + description.length + 1) / ALIGNMENT) * ALIGNMENT;
  const header = `${MAGIC}\x01\x00\x00\x00${description}`.padEnd(start - 1) + "\n";
  const bytes = new Uint8Array(start + 8 * data.length);
  bytes.set(Array.from(header, (character) => character.charCodeAt(0)));
  viewOf(bytes).setUint16(MAGIC.length + 2, start - prefixBytes, true);
  writeDoubles(viewOf(bytes), start, data);
  return bytes;
}

/** `subject` starts every error message. */
export function readNpy(subject: string, bytes: Uint8Array): StoredArray {
  const view = viewOf(bytes);
  if (bytes.length < 12 || String.fromCharCode(...bytes.subarray(0, MAGIC.length)) !== MAGIC) {
    throw new RangeError(`${subject} is not a NumPy array.`);
  }
  const start = bytes[MAGIC.length] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder("latin1").decode(bytes.subarray(0, start));
  const [, order, type = "records"] = /'descr':\s*'([<>|=])([^']*)'/.exec(header) ?? [];
  const read = /^\w\d$/.test(type) ? READERS[type] : undefined;
  if (!read) throw new RangeError(`${subject} has type ${type} ${refusalOf(type)}`);
  const shape = (/'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g) ?? []).map(Number);
  const width = Number(type[1]);
  if (start + width * product(shape) !== bytes.length) {
    throw new RangeError(`${subject} does not hold the ${product(shape)} entries that its header promises.`);
  }
  const data = new Float64Array(product(shape));
  for (let at = 0; at < data.length; at++) data[at] = read(view, start + width * at, order !== ">");
  return { shape, data: /'fortran_order':\s*True/.test(header) ? toRowMajor(data, shape) : data };
}

/** Column-major data has its axes in reverse. Each step brings the last of those that remain to their front. */
function toRowMajor(data: Float64Array, shape: readonly number[]): Float64Array {
  return shape.reduce((current, length, axis) => swapAxes(current, product(shape.slice(axis + 1)), length, 1), data);
}
