import { InputError } from "@fullgrid/bs-pricing";
import { type CsvRecord, isFilled } from "../../csv/records";
import { cellText, isMissing, isQuantity } from "../cells/cell";
import { isTimeText } from "../cells/times";
import { isComment } from "../sheet";
import { isLabel, roleOf, undecorated, wordsOf } from "./roles";

export interface Top {
  /** What stands above the table. */
  readonly titles: readonly CsvRecord[];
  /** Absent if the table begins with its values. */
  readonly header?: CsvRecord;
  readonly rows: readonly CsvRecord[];
}

/** Records that show the shape of a table, titles included. */
const SHAPE_RECORDS = 60;

export function textsOf({ cells }: CsvRecord): string[] {
  return cells.map(cellText);
}

/** Up to its last filled cell. */
export function extentOf({ cells }: CsvRecord): number {
  return cells.findLastIndex(isFilled) + 1;
}

/** A header such as "Tenor, Rate", as no title is. */
function namesItsColumns(record: CsvRecord): boolean {
  const texts = textsOf(record).filter(isFilled);
  if (texts.some(isLabel)) return false;
  const roles = texts.map((text) => roleOf(wordsOf(text)).role).filter((role) => role !== undefined);
  return (
    roles.some((role) => role === "time" || role === "asset") &&
    roles.some((role) => !/time|asset|curve|foreign/.test(role))
  );
}

/** The first record that is as wide as the rows of numbers, and has such a row below it. */
function topOf(records: readonly CsvRecord[]): number {
  const hasNumber = (record: CsvRecord): boolean => extentOf(record) > 1 && textsOf(record).some(isQuantity);
  const isRow = (record?: CsvRecord): boolean =>
    !!record && (hasNumber(record) || (isLabel(cellText(record.cells[0])) && record.cells.length > 1));
  const extents = records.filter((record) => hasNumber(record) && !isComment(record.cells[0])).map(extentOf);
  const usual = extents.toSorted((a, b) => a - b)[extents.length >> 1] ?? 0;
  const below = (at: number): CsvRecord | undefined => records.slice(at + 1).find(({ cells }) => !isComment(cells[0]));
  const isWide = (record: CsvRecord): boolean =>
    // A header may lack the corner, and its gaps tell a title over several columns from it.
    record.cells.filter(isFilled).length >= Math.max(2, usual / 2) &&
    extentOf(record) >= usual - Number(lacksCorner(record));

  const named = records.findLastIndex(
    (record, at) =>
      namesItsColumns(record) &&
      extentOf(record) >= usual &&
      isRow(below(at)) &&
      !records.slice(0, at).some((other) => other.cells.join() === record.cells.join()),
  );
  const first = records.findIndex(
    (record, at) => isWide(record) && !isComment(record.cells[0]) && (below(at) ? isRow(below(at)) : hasNumber(record)),
  );
  // Words below rows of numbers begin a second table, which must not hide the first.
  const isSecond =
    first >= 0 &&
    records.slice(first, Math.max(named, 0)).some((record) => hasNumber(record) && isLabel(cellText(record.cells[0])));
  if (named >= 0 && !isSecond) return named;
  // A grid whose corner is a comment mark.
  const above = records[first - 1];
  return above &&
    isComment(above.cells[0]) &&
    extentOf(above) >= usual &&
    lacksCorner({ ...above, cells: above.cells.slice(1) })
    ? first - 1
    : first;
}

function lacksCorner(record: CsvRecord): boolean {
  return (
    extentOf(record) > 1 &&
    textsOf(record)
      .slice(0, extentOf(record))
      .every((text) => isLabel(undecorated(text)))
  );
}

function shapeOf(text: string): string {
  return isMissing(text) || isQuantity(text) ? "number" : isLabel(text) ? "label" : "word";
}

/** Whether the first record holds values, as the second does. */
function isValueRow(first: CsvRecord, second: CsvRecord | undefined, lead: number): boolean {
  const [texts, below] = [textsOf(first), textsOf(second ?? first)];
  if (!texts.some(isQuantity) || texts[lead] === "") return false;
  if (isLabel(texts[lead])) return true;
  return !roleOf(wordsOf(texts[lead])).role && texts.every((text, at) => shapeOf(text) === shapeOf(below[at] ?? ""));
}

/** Times across the top of a single row of values. */
function isOneSeries(first: CsvRecord, rows: readonly CsvRecord[]): boolean {
  const texts = textsOf(first).filter(isFilled);
  const numbers = texts.map((text) => Number(text.replace(",", ".")));
  const ascends = texts.length > 2 && numbers.every((number, at) => at === 0 || number > numbers[at - 1]);
  return rows.length === 1 && (texts.every(isTimeText) || ascends);
}

export function findTop(head: readonly CsvRecord[]): Top {
  const at = topOf(head.slice(0, SHAPE_RECORDS));
  if (at < 0)
    throw new InputError("it has no table of numbers. Give a header, and below it a time and a value in each row.");
  const [titles, first] = [head.slice(0, at), head[at]];
  const rows = head.slice(at + 1).filter(({ cells }) => !isComment(cells[0]));
  const widest = rows.reduce((most, row) => Math.max(most, extentOf(row)), 0);
  if (lacksCorner(first) && widest === extentOf(first) + 1 && widest > 3) {
    return { titles, header: { ...first, cells: ["", ...first.cells] }, rows };
  }
  const lead = Math.min(...[first, ...rows.slice(0, 1)].map(({ cells }) => cells.findIndex(isFilled)));
  if (isOneSeries(first, rows) || !isValueRow(first, rows[0], lead)) return { titles, header: first, rows };
  return { titles, rows: [first, ...rows] };
}
