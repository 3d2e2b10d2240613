// The bytes around a header and its numbers. docs/file-format.md describes the layout.
import crc32 from "crc-32";
import { InputError } from "../input/input-error";
import { LIMITS } from "../input/limits";
import { LATEST_VERSION } from "./version";

/** As in PNG, the first byte and the line ends show whether the file was handled as text. */
const MAGIC = [0x89, 0x46, 0x47, 0x53, 0x0d, 0x0a, 0x1a, 0x0a];
const AT = { version: 8, checksum: 12, length: 16, headerLength: 20, header: 24 };

export interface Contents {
  readonly header: unknown;
  /** How many numbers follow the header. */
  readonly count: number;
  /** Reads the next numbers. */
  readonly take: (count: number) => Float64Array;
}

export function seal(version: number, header: unknown, blocks: readonly Float64Array[]): Uint8Array {
  const text = new TextEncoder().encode(JSON.stringify(header));
  const headerLength = 8 * Math.ceil(text.length / 8);
  const length = blocks.reduce((sum, block) => sum + block.byteLength, AT.header + headerLength);
  if (length > LIMITS.surfaceBytes) {
    const fact = `The surface would take ${length} bytes, over the limit of ${LIMITS.surfaceBytes}`;
    throw new InputError(`${fact}. Keep fewer dates, or loosen solver.tolerance.`);
  }
  const bytes = new Uint8Array(length);
  const view = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  view.setUint32(AT.version, version, true);
  view.setUint32(AT.length, length, true);
  view.setUint32(AT.headerLength, headerLength, true);
  bytes.fill(0x20, AT.header, AT.header + headerLength).set(text, AT.header);
  let offset = AT.header + headerLength;
  for (const block of blocks) {
    for (let at = 0; at < block.length; at++, offset += 8) view.setFloat64(offset, block[at], true);
  }
  view.setUint32(AT.checksum, checksumOf(bytes), true);
  return bytes;
}

/** @throws InputError unless the bytes are a whole, undamaged file of a version that this release reads. */
export function unseal(bytes: Uint8Array): Contents {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (offset: number): number => view.getUint32(offset, true);
  requireMagic(bytes);
  if (bytes.length < AT.header) throw truncated(`it has only ${bytes.length} bytes`);
  if (word(AT.version) > LATEST_VERSION) {
    const fact = `The surface file has format version ${word(AT.version)}, newer than the ${LATEST_VERSION} that this release reads`;
    throw new InputError(`${fact}. Update Fullgrid, or solve again with this release.`);
  }
  if (word(AT.version) < 1) throw corrupt("its format version is 0");
  if (bytes.length > LIMITS.surfaceBytes) throw corrupt(`it is over the limit of ${LIMITS.surfaceBytes} bytes`);
  const length = word(AT.length);
  if (bytes.length < length) throw truncated(`it has ${bytes.length} of its ${length} bytes`);
  if (bytes.length > length) throw corrupt(`it has ${bytes.length} bytes, not the ${length} that it declares`);
  if (word(AT.checksum) !== checksumOf(bytes)) throw corrupt("its checksum does not match");

  let offset = AT.header + word(AT.headerLength);
  if (offset > length || (length - offset) % 8 !== 0) throw corrupt("its header has an impossible length");
  const take = (count: number): Float64Array => {
    const numbers = new Float64Array(count);
    for (let at = 0; at < count; at++, offset += 8) numbers[at] = view.getFloat64(offset, true);
    if (!numbers.every(Number.isFinite)) throw corrupt("it holds a number that is not finite");
    return numbers;
  };
  return { header: parsed(bytes.subarray(AT.header, offset)), count: (length - offset) / 8, take };
}

export function corrupt(fact: string): InputError {
  return new InputError(`The surface file is corrupt: ${fact}. Copy it again, or solve again.`);
}

function truncated(fact: string): InputError {
  return new InputError(`The surface file is truncated: ${fact}. Copy it again, or solve again.`);
}

function requireMagic(bytes: Uint8Array): void {
  if (bytes.length === 0) throw new InputError("The surface file is empty. Solve again to write it.");
  if (bytes.subarray(0, MAGIC.length).every((byte, at) => byte === MAGIC[at])) return;
  const start = String.fromCharCode(...bytes.subarray(0, 16)).replaceAll("\0", "");
  if (/^.{0,6}FGS[\r\n]/s.test(start)) throw corrupt("it was handled as text, which changed its bytes");
  throw new InputError("This is not a Fullgrid surface file. Give a file that solve wrote from a spec.");
}

function checksumOf(bytes: Uint8Array): number {
  return crc32.buf(bytes.subarray(AT.length)) >>> 0;
}

function parsed(text: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(text));
  } catch {
    throw corrupt("its header is not JSON");
  }
}
