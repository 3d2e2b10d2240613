import crc32 from "crc-32";

/** The CRC-32 of zip and PNG, unsigned. */
export function checksum(bytes: Uint8Array): number {
  return crc32.buf(bytes) >>> 0;
}
