import Papa from "papaparse";
import { FENCE } from "../text/read";

export interface CsvRecord {
  readonly cells: readonly string[];
  /** Where the record begins, from 1. */
  readonly line: number;
  /** Why its cells cannot be trusted. */
  readonly fault?: string;
}

/** Lines that one quoted cell may span. Past this its quote counts as unclosed, so that it swallows no rows. */
const LONGEST_CELL = 200;
const STRAY_QUOTE = 'it has a stray or unclosed quote. Close it, or write "" inside quotes';

function parse(text: string, delimiter: string): Papa.ParseResult<string[]> {
  return Papa.parse<string[]>(text, { delimiter, newline: "\n" });
}

function breaksIn(text: string): number {
  let breaks = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) breaks++;
  return breaks;
}

function linesSpanned(cells: readonly string[]): number {
  return cells.reduce((lines, cell) => lines + breaksIn(cell), 1);
}

/** The record that starts on a line. It is "open" if the lines end inside one of its quotes. */
function recordAt(lines: readonly string[], at: number, delimiter: string): string[] | "open" | "broken" {
  for (let end = at; end < at + LONGEST_CELL; end++) {
    if (end === lines.length) return "open";
    if (end > at && !lines[end].includes('"')) continue;
    const { data, errors } = parse(`${lines.slice(at, end + 1).join("\n")}\n`, delimiter);
    if (errors.length === 0) return data[0];
    if (errors.some(({ code }) => code === "InvalidQuotes")) break;
  }
  return "broken";
}

interface Split {
  readonly records: CsvRecord[];
  /** The start of a record that the next piece of text may finish. */
  readonly rest: string;
}

/** The slow way, a line at a time, by which a bad quote costs only its own row. */
function splitWithCare(text: string, delimiter: string, firstLine: number, final: boolean): Split {
  const lines = text.split("\n");
  const records: CsvRecord[] = [];
  for (let at = 0; at < lines.length;) {
    const line = firstLine + at;
    const found = recordAt(lines, at, delimiter);
    if (found === "open" && !final) return { records, rest: `${lines.slice(at).join("\n")}\n` };
    const whole = typeof found !== "string";
    records.push(whole ? { cells: found, line } : { cells: lines[at].split(delimiter), line, fault: STRAY_QUOTE });
    at += whole ? linesSpanned(found) : 1;
  }
  return { records, rest: "" };
}

function split(text: string, delimiter: string, firstLine: number, final: boolean): Split {
  const body = text.endsWith("\n") ? text.slice(0, -1) : text;
  const { data, errors } = parse(`${body}\n`, delimiter);
  if (errors.length > 0) return splitWithCare(body, delimiter, firstLine, final);
  const quoted = body.includes('"');
  let nextLine = firstLine;
  const records = data.slice(0, -1).map((cells) => {
    const line = nextLine;
    nextLine += quoted ? linesSpanned(cells) : 1;
    return { cells, line };
  });
  return { records, rest: "" };
}

export function isFilled(cell: string): boolean {
  return cell.trim() !== "";
}

/** The cell that marks a row as a total or a mean of the others, if there is one. */
export function summaryIn({ cells }: CsvRecord): string | undefined {
  return cells.find((cell) => /^\s*((grand |sub-?)?totals?|sum|average|mean):?\s*$/i.test(cell));
}

/** A comment mark is no column of its own, as in the header "# ACME BOLT" that NumPy writes. */
function wordsIn(cells: readonly string[]): string[] {
  const words = cells.filter(isFilled);
  return words[0] === "#" && words.length > 1 ? [`# ${words[1]}`, ...words.slice(2)] : words;
}

/** Drops blank rows, the fences of pasted Markdown, and the padding of columns that are aligned by spaces. */
function tidy(records: CsvRecord[], delimiter: string): CsvRecord[] {
  const filled = records.filter(({ cells }) => cells.some(isFilled) && !(cells.length === 1 && FENCE.test(cells[0])));
  return delimiter === " " ? filled.map((record) => ({ ...record, cells: wordsIn(record.cells) })) : filled;
}

export function recordsOf(text: string, delimiter: string, firstLine = 1): CsvRecord[] {
  return tidy(split(text, delimiter, firstLine, true).records, delimiter);
}

/** Part of a file that begins and ends with a record, and so can be read on its own. */
export interface CsvPiece {
  readonly text: string;
  /** Its first line's number in the file. */
  readonly line: number;
}

/** Whether every quote wraps a whole cell with no delimiter or line break in it, so that plain cuts find the cells. */
export function isPlainlyQuoted(text: string, delimiter: string): boolean {
  const isEdge = (at: number): boolean => at < 0 || at >= text.length || text[at] === "\n" || text[at] === delimiter;
  for (let open = text.indexOf('"'); open >= 0;) {
    const close = text.indexOf('"', open + 1);
    if (close < 0 || !isEdge(open - 1) || !isEdge(close + 1)) return false;
    for (let at = open + 1; at < close; at++) if (isEdge(at)) return false;
    open = text.indexOf('"', close + 1);
  }
  return true;
}

/** Joins pieces of whole lines wherever a quoted cell runs from one into the next. */
export async function* wholeRecords(pieces: AsyncIterable<string>, delimiter: string): AsyncGenerator<CsvPiece> {
  let [rest, line] = ["", 1];
  for await (const piece of pieces) {
    const lines = rest + piece;
    rest = isPlainlyQuoted(lines, delimiter) ? "" : split(lines, delimiter, line, !lines.endsWith("\n")).rest;
    const text = lines.slice(0, lines.length - rest.length);
    if (text !== "") yield { text, line };
    line += breaksIn(text);
  }
  if (rest !== "") yield { text: rest, line };
}
