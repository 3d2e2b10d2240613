import { InputError } from "@fullgrid/bs-pricing";
import { type Fields, isFields, parseDocument, takeField } from "./document";
import { parseJson } from "./json";
import { BOOK_BYTES, SPEC_BYTES } from "./limits";
import { linesOf, readText } from "../text/read";
import { peek } from "../../io/iterables";
import { MEGABYTE, nameOf, tooLarge } from "../../io/source";
import type { EncodingFlag } from "../../options/flags";

/** One item of a book, or why it could not be read. */
export interface Entry {
  /** Such as "line 4". */
  readonly place: string;
  readonly value?: unknown;
  readonly fault?: string;
  /** The line, if it could not be parsed. */
  readonly text?: string;
}

const COMMENT = /^\s*(#|\/\/|```|$)/;

function lineEntry(text: string, line: number): Entry {
  const place = `line ${line}`;
  if (text.length > SPEC_BYTES) return { place, fault: `${place} is over ${SPEC_BYTES / MEGABYTE} MB. Split it.` };
  try {
    return { place, value: parseJson(text.trimEnd().replace(/,$/, ""), line) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The id may still be legible, and is how the user will look for the row.
    const [, quoted, bare] = /"id"\s*:\s*(?:"([^"\\]*)"|([\w.+-]+)\s*,)/i.exec(text) ?? [];
    return { place, value: { id: quoted ?? bare }, fault: error.message, text };
  }
}

/**
 * JSON Lines has a whole object on its first line or, if that is damaged, on its second. A file's name counts only
 * where its text does not show a list or an object that spans lines.
 */
function isJsonLines(head: string, path: string): boolean {
  const lines = head.split("\n").filter((line) => !COMMENT.test(line));
  const isDocument = /^\s*(\[|\{\s*$|\{.*"contracts"\s*:)/i.test(lines[0] ?? "");
  if (/\.(jsonl|ndjson)$/i.test(path) && !isDocument) return true;
  const whole = (line: string): boolean => {
    const { value, fault } = lineEntry(line, 1);
    return !fault && isFields(value) && takeField(value, "contracts")[0] === undefined;
  };
  if (!/^\s*\{/.test(lines[0] ?? "")) return false;
  return whole(lines[0]) || (/^\{/.test(lines[1] ?? "") && !/\[\s*$/.test(lines[0]) && whole(lines[1]));
}

async function* lineEntries(text: AsyncIterable<string>): AsyncGenerator<Entry> {
  let number = 0;
  for await (const line of linesOf(text)) {
    number++;
    if (!COMMENT.test(line)) yield lineEntry(line, number);
  }
}

function listIn(document: unknown, path: string): [items: unknown[], shared: Fields] {
  if (Array.isArray(document)) return [document, {}];
  const [items, shared] = isFields(document) ? takeField(document, "contracts") : [undefined, {}];
  if (Array.isArray(items)) return [items, shared];
  // One line of JSON Lines, spread over several.
  if (takeField(shared, "id")[0] !== undefined) return [[document], {}];
  const forms = 'Give JSON Lines, a list, or an object with "market" and a list of "contracts".';
  throw new InputError(`${nameOf(path)} is not a book. ${forms}`);
}

async function wholeDocument(text: AsyncIterable<string>, path: string): Promise<unknown> {
  let whole = "";
  for await (const piece of text) {
    whole += piece;
    if (whole.length > BOOK_BYTES) throw tooLarge(path, BOOK_BYTES, "Write it as JSON Lines, which has no limit.");
  }
  return parseDocument(whole, path);
}

function* bookEntries(document: unknown, path: string): Generator<Entry> {
  const [items, shared] = listIn(document, path);
  const [stray] = Object.keys(shared).filter((key) => !/^(market|solver)$/i.test(key));
  if (stray) throw new InputError(`${nameOf(path)}: "${stray}" is not known. A book has market, solver and contracts.`);
  if (Object.keys(shared).length > 0) yield { place: "the top", value: shared };
  yield* items.map((value, index) => ({ place: `item ${index + 1}`, value }));
}

async function* entriesOf(
  path: string,
  flags: EncodingFlag,
  inDocument: (document: unknown) => Iterable<Entry>,
): AsyncGenerator<Entry> {
  const { head, all } = await peek(readText(path, flags), MEGABYTE / 16);
  yield* isJsonLines(head.join(""), path) ? lineEntries(all) : inDocument(await wholeDocument(all, path));
}

/** Streams a book of JSON Lines. A JSON or YAML list is read whole. */
export function readEntries(path: string, flags: EncodingFlag): AsyncGenerator<Entry> {
  return entriesOf(path, flags, (document) => bookEntries(document, path));
}

/** The same for a file that need not be a book. Any other document is one item. */
export function readItems(path: string, flags: EncodingFlag): AsyncGenerator<Entry> {
  return entriesOf(path, flags, (value) => {
    const isBook = Array.isArray(isFields(value) ? takeField(value, "contracts")[0] : value);
    return isBook ? bookEntries(value, path) : [{ place: "the top", value }];
  });
}
