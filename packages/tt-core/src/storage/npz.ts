import { unzipSync, zipSync } from "fflate";
import type { TensorTrain, TrainOperator } from "../types";
import { arraysOf, operatorOf, trainOf, viewOf, type StoredArray } from "./arrays";
import { checksum } from "./checksum";
import { readNpy, writeNpy } from "./npy";

/** Starts a file's record in a zip archive's directory. */
const DIRECTORY_RECORD = 0x02014b50;

/**
 * The cores as the archive that `numpy.savez(file, *cores)` writes: arr_0, arr_1, … A train's cores have the shape
 * (left, size, right), as in teneva, and an operator's (left, rows, cols, right).
 */
export function toNpz(x: TensorTrain | TrainOperator): Uint8Array {
  const files = arraysOf("toNpz", x).map((array, k) => [`arr_${k}.npy`, writeNpy(array)] as const);
  // A fixed date gives the same bytes for the same train.
  return zipSync(Object.fromEntries(files), { level: 0, mtime: new Date(2000, 0, 1) });
}

/**
 * Reads a train from `numpy.savez` or `numpy.savez_compressed`. The cores are taken in the order of the numbers in
 * their names, or, if a name has none, in the archive's order.
 *
 * @throws RangeError if the archive is damaged, or its arrays are not the real cores of a train.
 */
export function fromNpz(bytes: Uint8Array): TensorTrain {
  return trainOf("fromNpz", readArchive("fromNpz", bytes));
}

/** `fromNpz` for an operator, whose cores have four dimensions. */
export function operatorFromNpz(bytes: Uint8Array): TrainOperator {
  return operatorOf("operatorFromNpz", readArchive("operatorFromNpz", bytes));
}

function readArchive(caller: string, bytes: Uint8Array): StoredArray[] {
  if (!ArrayBuffer.isView(bytes)) throw new TypeError(`${caller}: pass the bytes as a Uint8Array.`);
  let files: [string, Uint8Array][];
  try {
    files = Object.entries(unzipSync(bytes));
  } catch (cause) {
    throw new RangeError(`${caller}: these bytes are not a whole .npz archive.`, { cause });
  }
  const recorded = recordedChecksums(bytes);
  const numberIn = (name: string): number => Number(/(\d+)\D*$/.exec(name)?.[1]);
  if (files.every(([name]) => numberIn(name) >= 0)) files.sort(([a], [b]) => numberIn(a) - numberIn(b));
  return files.map(([name, contents]) => {
    if (!recorded.has(checksum(contents)))
      throw new RangeError(`${caller}: ${name} is damaged: its checksum is wrong.`);
    return readNpy(`${caller}: ${name}`, contents);
  });
}

/** fflate neither checks nor shows these. Entries that look like a record by chance only add numbers that nothing matches. */
function recordedChecksums(bytes: Uint8Array): Set<number> {
  const view = viewOf(bytes);
  const found = new Set<number>();
  for (let at = 0; at + 20 <= bytes.length; at++) {
    if (view.getUint32(at, true) === DIRECTORY_RECORD) found.add(view.getUint32(at + 16, true));
  }
  return found;
}
