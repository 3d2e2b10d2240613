// Which of a file's first records is its header.
import { type CsvRecord, isFilled } from "../csv/records";
import { cellText, isQuantity } from "../market/cells/cell";
import { extentOf, isComment, textsOf } from "../market/sheet";
import { withUnits } from "../market/table/header";
import { type NamedColumn, namedColumns, namerOf } from "./names";
import type { Assets } from "./spots";

export const CHOOSE = "Pass --columns with each asset's column, by header or by number.";

export interface Parts {
  readonly header?: CsvRecord;
  readonly rows: readonly CsvRecord[];
}

export interface Headed extends Required<Parts> {
  /** For each asset, the columns that name it. */
  readonly named: readonly (readonly NamedColumn[])[];
  /** Rows above the header that look like scenarios. */
  readonly skipped: readonly CsvRecord[];
}

/** No scenario has every spot this many times off every spot of today. */
const FAR_OFF = 10;

function numbersIn(record: CsvRecord): number {
  return isComment(record.cells[0]) ? 0 : textsOf(record).filter(isQuantity).length;
}

/** The row that bears every one of the names. A title may do so too, so it is the last such row before the numbers. */
export function headedBy(sample: readonly CsvRecord[], names: readonly string[]): Headed | undefined {
  const namer = namerOf(names);
  let found: Headed | undefined;
  for (const [at, header] of sample.entries()) {
    const hasSpots = (named: Headed["named"], { cells }: CsvRecord): boolean =>
      named.some(([{ column }]) => isQuantity(cellText(cells[column])));
    const rows = sample.slice(at + 1);
    const named = namedColumns(header, rows, names, namer);
    if (named.every(({ length }) => length > 0)) {
      const skipped = sample.slice(0, at).filter((row) => numbersIn(row) >= names.length && hasSpots(named, row));
      // A ticker that is a number may equal a spot further down, and an asset's name may label a row.
      const isScenario = hasSpots(named, header)
        ? skipped.length > 0
        : numbersIn(header) > 0 && !rows.some((row) => hasSpots(named, row));
      if (!isScenario) {
        found = { header, rows, named, skipped };
        continue;
      }
    }
    if (found && !isComment(header.cells[0]) && hasSpots(found.named, header)) break;
  }
  return found;
}

/** Whether a first row of whole numbers holds tickers, or the numbers that a data frame gives its columns. */
function isNumericHeader(first: CsvRecord, below: readonly CsvRecord[], { names, spots }: Assets): boolean {
  const wholeIn = (record: CsvRecord): string[] => textsOf(record).filter(isQuantity);
  const texts = wholeIn(first);
  if (below.length === 0 || !texts.every((text) => /^\d+$/.test(text))) return false;
  const isPadded = (text: string): boolean => /^0\d+$/.test(text);
  if (texts.some(isPadded) && !below.some((row) => wholeIn(row).some(isPadded))) return true;
  const isOff = (text: string, ratio: number): boolean =>
    spots.every((spot) => Number(text) > ratio * spot || Number(text) < spot / ratio);
  const counts = texts.every((text, at) => Number(text) === Number(texts[0]) + at) && Number(texts[0]) <= 1;
  const namer = namerOf(names);
  if (texts.some((text) => namer(text) && isOff(text, 2))) return true;
  if (names.length === 1 || new Set(texts).size < texts.length) return false;
  const isFar = (row: CsvRecord): boolean => wholeIn(row).every((text) => isOff(text, FAR_OFF));
  return counts ? texts[0] === "0" || texts.every((text) => isOff(text, 2)) : isFar(first) && !isFar(below[0]);
}

/** The scenarios begin with the rows that are wide enough and hold numbers. A wide row above them is a header. */
export function partsByContent(sample: readonly CsvRecord[], assets: Assets): Parts {
  const wanted = assets.names.length;
  const isWide = ({ cells }: CsvRecord): boolean => cells.filter(isFilled).length >= wanted;
  const isRow = (record: CsvRecord): boolean => isWide(record) && numbersIn(record) > 0;
  const full = sample.findIndex((row) => numbersIn(row) >= wanted);
  const firstRow = full < 0 ? sample.findIndex(isRow) : sample.findLastIndex((row, at) => at < full && !isRow(row)) + 1;
  const start = firstRow < 0 ? sample.length : firstRow;
  const top = sample.findLastIndex((row, at) => at < start && isWide(row));
  const isTop = start < sample.length && isNumericHeader(sample[start], sample.slice(start + 1), assets);
  const isUnits = top > 0 && isWide(sample[top - 1]) && withUnits(sample[top - 1], sample[top]) !== undefined;
  const at = isTop && (top < 0 || isComment(sample[top].cells[0])) ? start : top - Number(isUnits);
  if (at >= 0) return { header: sample[at], rows: sample.slice(at + 1) };
  const firstNumber = sample.findIndex((row) => numbersIn(row) > 0);
  return { rows: sample.slice(Math.max(0, firstNumber)) };
}

export function widthOf({ header, rows }: Parts): number {
  // The median, so that one ragged row adds no column. A header may end in columns that have no title.
  const extents = rows.filter((row) => numbersIn(row) > 0).map(extentOf);
  const typical = extents.sort((a, b) => a - b)[extents.length >> 1] ?? 0;
  return header ? Math.max(extentOf(header), Math.min(typical, header.cells.length)) : typical;
}
