import { InputError } from "@fullgrid/bs-pricing";
import { isCurrency } from "../../csv/numbers";
import { type CsvRecord, isFilled } from "../../csv/records";
import { isMissing, isQuantity } from "../cells/cell";
import { isTimeText } from "../cells/times";
import { extentOf, isComment, textsOf } from "../sheet";
import { isLabel, roleOf, wordsOf } from "./roles";
import { holdsOnlyLabels, topOf } from "./top";

export interface Top {
  /** What stands above the table. */
  readonly titles: readonly CsvRecord[];
  /** Absent if the table begins with its values. */
  readonly header?: CsvRecord;
  readonly rows: readonly CsvRecord[];
}

/** What a row below the header may give as a column's unit. */
const UNIT = /^[([]?(-?|%|percent|decimal|bps?|years?|yrs?|months?|days?|[A-Z]{3}|\p{Sc})[)\]]?$/u;

/** The header with the row below it joined on, if that gives the columns' units. It ends on that row's line. */
export function withUnits(header: CsvRecord, below: CsvRecord | undefined): CsvRecord | undefined {
  const units = below ? textsOf(below) : [];
  const isTicker = /^[A-Z]{3}$/.test(units[0]) && !isCurrency(units[0]);
  if (!below || isTicker || !units.every((text) => UNIT.test(text))) return undefined;
  const cells = header.cells.map((cell, at) => (isMissing(units[at] ?? "") ? cell : `${cell} ${units[at]}`));
  return { cells, line: below.line };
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
  const at = topOf(head);
  if (at < 0)
    throw new InputError("it has no table of numbers. Give a header, and below it a time and a value in each row.");
  const [titles, first] = [head.slice(0, at), head[at]];
  const rows = head.slice(at + 1).filter(({ cells }) => !isComment(cells[0]));
  const widest = rows.reduce((most, row) => Math.max(most, extentOf(row)), 0);
  if (holdsOnlyLabels(first) && widest === extentOf(first) + 1 && widest > 3) {
    return { titles, header: { ...first, cells: ["", ...first.cells] }, rows };
  }
  const joined = rows.length > 1 && !textsOf(first).some(isLabel) ? withUnits(first, rows[0]) : undefined;
  if (joined) return { titles, header: { ...joined, line: first.line }, rows: rows.slice(1) };
  const lead = Math.min(...[first, ...rows.slice(0, 1)].map(({ cells }) => cells.findIndex(isFilled)));
  if (isOneSeries(first, rows) || !isValueRow(first, rows[0], lead)) return { titles, header: first, rows };
  return { titles, rows: [first, ...rows] };
}
