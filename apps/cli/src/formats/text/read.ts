import { InputError } from "@fullgrid/bs-pricing";
import { isUtf8 } from "node:buffer";
import { peek } from "../../io/iterables";
import { MEGABYTE, nameOf, readChunks } from "../../io/source";
import { warn } from "../../io/terminal";
import type { EncodingFlag } from "../../options/flags";

/** By their first bytes, in hexadecimal. UTF-32's mark begins like UTF-16's, so it comes first. */
const BYTE_ORDER_MARKS = {
  fffe0000: "utf-32le",
  "0000feff": "utf-32be",
  fffe: "utf-16le",
  feff: "utf-16be",
  efbbbf: "utf-8",
};
const BINARY_FORMATS = {
  "504b0304": "a workbook or a zip archive. Save the sheet as CSV",
  d0cf11e0: "an Excel workbook. Save the sheet as CSV",
  "89464753": "a saved surface. Read it with query, info or plot",
  "25504446": "a PDF. Save the table as CSV",
  "3c3f786d": "XML, perhaps a workbook. Save the sheet as CSV",
  "1f8b": "compressed. Unpack it, or pipe it in through zcat",
};
const SNIFFED_BYTES = 64;
const LINE_LIMIT = 64 * MEGABYTE;

/** The line that opens or closes a block of code, in text that was copied from Markdown. */
export const FENCE = /^```\w*\s*$/;

interface TextOptions extends EncodingFlag {
  /** @defaultValue a line on standard error */
  readonly onWarning?: (warning: string) => void;
}

function bySignature(head: Buffer, meanings: Readonly<Record<string, string>>): string | undefined {
  const start = head.toString("hex", 0, 4);
  return Object.entries(meanings).find(([signature]) => start.startsWith(signature))?.[1];
}

/** Without a mark, UTF-16 shows in the zero byte that goes with each ASCII character. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > head.length / 4 && even <= odd / 8) return "utf-16le";
  return even > head.length / 4 && odd <= even / 8 ? "utf-16be" : undefined;
}

/** The encoding that the file shows or else the user states, if any. */
function encodingOf(head: Buffer, name: string, stated: string | undefined): string | undefined {
  const format = bySignature(head, BINARY_FORMATS);
  if (format) throw new InputError(`${name} is ${format}.`);
  const shown = bySignature(head, BYTE_ORDER_MARKS) ?? unmarkedUtf16(head);
  if (shown ?? stated) return shown ?? stated;
  if (head.includes(0)) throw new InputError(`${name} is not a text file. Check that it is the right file.`);
  return undefined;
}

async function* decodeAs(encoding: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(encoding)) {
    throw new InputError(`--encoding ${encoding} is not known. Give a name such as windows-1252, cp850 or shift_jis.`);
  }
  const decoder = iconv.getDecoder(encoding);
  for await (const chunk of chunks) yield decoder.write(chunk);
  yield decoder.end() ?? "";
}

/** Cuts after an ASCII byte where there is one, so that no character is split. */
async function* wholeCharacters(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = bytes.findLastIndex((byte) => byte < 0x80) + 1 || (bytes.length > MEGABYTE ? bytes.length : 0);
    yield bytes.subarray(0, end);
    rest = bytes.subarray(end);
  }
  yield rest;
}

/** UTF-8, but for the lines that cannot be: these are read in the commonest code page, with a warning. */
async function* decodeUnmarked(
  chunks: AsyncIterable<Buffer>,
  name: string,
  { onWarning = warn }: TextOptions,
): AsyncGenerator<string> {
  let warned = false;
  for await (const bytes of wholeCharacters(chunks)) {
    if (isUtf8(bytes)) {
      yield bytes.toString();
      continue;
    }
    if (!warned) onWarning(`${name} is not UTF-8, and is read as windows-1252. If names look wrong, pass --encoding.`);
    warned = true;
    const { default: iconv } = await import("iconv-lite");
    const lines = bytes.toString("latin1").split("\n");
    const raw = lines.map((line) => Buffer.from(line, "latin1"));
    yield raw.map((line) => (isUtf8(line) ? line.toString() : iconv.decode(line, "windows-1252"))).join("\n");
  }
}

/** Looking first spares most text the patterns, which are far slower. */
function tidy(text: string): string {
  const ended = text.includes("\r") ? text.replace(/\r+\n|\r/g, "\n") : text;
  // Files that were joined keep a byte-order mark at the start of a line.
  return ended.includes("\uFEFF") ? ended.replace(/^\uFEFF+/gm, "") : ended;
}

/** Ends every line with \n, and every piece but the last with a whole line. */
async function* wholeLines(pieces: AsyncIterable<string>, name: string): AsyncGenerator<string> {
  let rest = "";
  for await (const piece of pieces) {
    // A final \r may be half of a line ending.
    const end = Math.max(piece.lastIndexOf("\n"), piece.slice(0, -1).lastIndexOf("\r")) + 1;
    if (end > 0) yield tidy(rest + piece.slice(0, end));
    rest = end > 0 ? piece.slice(end) : rest + piece;
    if (rest.length > LINE_LIMIT) throw new InputError(`${name} has a line of over 64 MB. Break it into lines.`);
  }
  if (rest !== "") yield tidy(rest);
}

/** Streams text in any encoding and with any line ending, as pieces that hold whole lines. */
export async function* decodeText(
  bytes: AsyncGenerator<Buffer>,
  name: string,
  flags: TextOptions = {},
): AsyncGenerator<string> {
  const { head, all } = await peek(bytes, SNIFFED_BYTES);
  try {
    const encoding = encodingOf(Buffer.concat(head).subarray(0, SNIFFED_BYTES), name, flags.encoding);
    const unmarked = encoding === undefined || encoding === "utf-8";
    yield* wholeLines(unmarked ? decodeUnmarked(all, name, flags) : decodeAs(encoding, all), name);
  } finally {
    await bytes.return(undefined);
  }
}

export function readText(path: string, flags: TextOptions, limit?: number): AsyncGenerator<string> {
  return decodeText(readChunks(path, limit), nameOf(path), flags);
}

/** The lines of a text, each with its \n if it has one. */
export async function* linesOf(text: AsyncIterable<string>): AsyncGenerator<string> {
  for await (const piece of text) yield* piece.split(/(?<=\n)/);
}
