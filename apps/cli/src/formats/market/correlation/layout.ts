// Where a correlation matrix has its names, if it has any.
import { InputError } from "@fullgrid/bs-pricing";
import { type CsvRecord, isFilled } from "../../csv/records";
import { cellText } from "../cells/cell";
import { extentOf, isComment, nameKey } from "../sheet";
import { isName, isUnity, isValue, SAMPLE } from "./source";

export interface MatrixLayout {
  /** The column of the rows' names. */
  readonly labels?: number;
  /** The columns' names, as keys, each above its own column. Blank where it heads none. */
  readonly header?: CsvRecord;
  /** Where the values begin. */
  readonly firstColumn: number;
  /** An upper triangle whose rows all begin in the first column. */
  readonly flushLeft: boolean;
  /** For a triangle of numbers alone that leaves out its diagonal, and so has one row fewer than it has assets. */
  readonly strict?: "lower" | "upper";
  readonly rows: readonly CsvRecord[];
}

/** Of a header's cells, the share that must be names. */
const NAMED_SHARE = 0.9;

function firstFilled({ cells }: CsvRecord): number {
  return cells.findIndex(isFilled);
}

/** A data frame without names numbers its columns, from 0 or from 1, and may number its rows. */
function isNumbering({ cells }: CsvRecord): boolean {
  const texts = cells.filter(isFilled).map(cellText);
  return (
    texts.length > 1 && /^[01]$/.test(texts[0]) && texts.every((text, at) => text === String(Number(texts[0]) + at))
  );
}

function headerAmong(
  records: readonly CsvRecord[],
  valued: readonly CsvRecord[],
  labels?: number,
): CsvRecord | undefined {
  const rowNames = new Set(valued.map(({ cells }) => nameKey(cells[labels ?? 0] ?? "")));
  const width = Math.max(...valued.map(extentOf));
  const last = valued[valued.length - 1];
  return records.findLast((record) => {
    const names = record.cells.filter(isFilled);
    // A few of a universe's tickers may look like values, as 5 does, or like their absence, as NA does.
    if (record.line >= last.line || names.filter(isName).length < Math.max(2, NAMED_SHARE * names.length)) return false;
    // Of a large matrix the first rows may name none of the first columns, but no title is so wide.
    const isAsWide = extentOf(record) >= width - Number(labels !== undefined);
    return labels === undefined
      ? isAsWide && !isComment(record.cells[0])
      : names.some((name) => rowNames.has(nameKey(name))) || (isAsWide && names.length > SAMPLE.rows);
  });
}

function strictTriangle(rows: readonly CsvRecord[]): MatrixLayout["strict"] {
  const [first, second = []] = rows.slice(0, 2).map(({ cells }) => cells.filter(isFilled));
  if (![...first, ...second].every(isValue) || isUnity(first[0])) return undefined;
  if (first.length === 1 && second.length !== 1) return "lower";
  return second.length === first.length - 1 ? "upper" : undefined;
}

export function matrixLayout(head: readonly CsvRecord[]): MatrixLayout {
  const records = head.slice(0, SAMPLE.rows);
  const firstBare = records.find(({ cells }) => !cells.some(isName));
  const numbering = firstBare && isNumbering(firstBare) ? firstBare : undefined;
  const valued = records.filter(
    (record) => record.line > (numbering?.line ?? 0) && !isComment(record.cells[0]) && record.cells.some(isValue),
  );
  if (valued.length === 0)
    throw new InputError("it has no correlations. Give a matrix, or two names and a value in each row.");
  const labelled = valued.filter(({ cells }) => cells.some(isName));
  const labels =
    labelled.length > valued.length / 2 ? labelled[labelled.length - 1].cells.findIndex(isName) : undefined;

  const found = headerAmong(records, valued, labels);
  const top = valued.find(({ cells }) => labels !== undefined || !isName(cells.find(isFilled) ?? "")) ?? valued[0];
  const rows = head.filter(({ line, cells }) => (found ? line > found.line : line >= top.line) && !isComment(cells[0]));
  const lacksCorner =
    found &&
    labels !== undefined &&
    (extentOf(found) < extentOf(rows[0]) ||
      rows.some(({ cells }) => nameKey(cells[labels] ?? "") === nameKey(found.cells[labels])));
  const numbersRows =
    numbering !== undefined && valued.some((record) => extentOf(record) > numbering.cells.filter(isFilled).length);
  const start = Math.min(...valued.map(firstFilled));
  const firstColumn = start + Number(numbersRows || labels === start);
  const keys =
    found &&
    [...(lacksCorner ? [""] : []), ...found.cells].map((cell, at) =>
      at < firstColumn || at === labels ? "" : nameKey(cell),
    );
  const [first, second] = rows;
  const strict = labels === undefined && !found && !numbering ? strictTriangle(rows) : undefined;
  return {
    labels,
    strict,
    header: keys && { cells: keys, line: found.line },
    firstColumn,
    flushLeft:
      second !== undefined &&
      (labels ?? 0) <= firstColumn &&
      extentOf(second) === extentOf(first) - 1 &&
      (strict === "upper" || isUnity(second.cells[firstColumn] ?? "")),
    rows,
  };
}
