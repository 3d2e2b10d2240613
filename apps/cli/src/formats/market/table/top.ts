// Where a table begins, below any titles.
import { type CsvRecord, isFilled } from "../../csv/records";
import { cellText, isQuantity } from "../cells/cell";
import { extentOf, isComment, textsOf } from "../sheet";
import { isLabel, roleOf, undecorated, wordsOf } from "./roles";

/** Records that show the shape of a table, titles included. */
const SHAPE_RECORDS = 60;

function hasNumber(record: CsvRecord): boolean {
  return extentOf(record) > 1 && textsOf(record).some(isQuantity);
}

/** A row of values, though they may be missing or damaged. */
function isRow(record: CsvRecord | undefined): boolean {
  if (!record || record.cells.length < 2) return false;
  return (
    hasNumber(record) ||
    textsOf(record)
      .slice(0, record.cells.length - 1)
      .some(isLabel)
  );
}

/** A header such as "Tenor, Rate", as few titles are. */
function namesItsColumns(record: CsvRecord): boolean {
  const texts = textsOf(record).filter(isFilled);
  if (texts.some(isLabel)) return false;
  const roles = texts.flatMap((text) => roleOf(wordsOf(text)).role ?? []);
  return roles.some((role) => /time|asset/.test(role)) && roles.some((role) => !/time|asset|curve|foreign/.test(role));
}

/** A title such as "Date, 2027-03-08, Spot, 2772.7". */
export function listsFacts(record: CsvRecord): boolean {
  const texts = textsOf(record).filter(isFilled);
  return (
    texts.length > 3 &&
    isLabel(texts[1]) &&
    texts.every((text, at) => at % 2 === 1 || !(isLabel(text) || /\d/.test(text)))
  );
}

export function holdsOnlyLabels(record: CsvRecord): boolean {
  const texts = textsOf(record).slice(0, extentOf(record));
  return texts.length > 1 && texts.every((text) => isLabel(undecorated(text)));
}

/** The index of the header, or of the first row if there is none. Negative if there is no table. */
export function topOf(head: readonly CsvRecord[]): number {
  const records = head.slice(0, SHAPE_RECORDS);
  const extents = records.filter((record) => hasNumber(record) && !isComment(record.cells[0])).map(extentOf);
  const usual = extents.toSorted((a, b) => a - b)[extents.length >> 1] ?? 0;
  const below = (at: number): CsvRecord[] => records.slice(at + 1).filter(({ cells }) => !isComment(cells[0]));
  // A header may lack the corner, and its gaps tell a title over several columns from it.
  const isWide = (record: CsvRecord): boolean =>
    record.cells.filter(isFilled).length >= Math.max(2, usual / 2) &&
    extentOf(record) >= usual - Number(holdsOnlyLabels(record));

  const first = records.findIndex((record, at) => {
    const [next] = below(at);
    return (
      isWide(record) && !isComment(record.cells[0]) && !listsFacts(record) && (next ? isRow(next) : hasNumber(record))
    );
  });
  const named = records.findIndex((record, at) => {
    const next = below(at).find((row) => isRow(row) || namesItsColumns(row));
    return namesItsColumns(record) && extentOf(record) >= usual && isRow(next);
  });
  // Words below rows of values begin a second table, which must not hide the first.
  const isSecond = records
    .slice(0, named)
    .some((record, at) => at >= first && hasNumber(record) && isLabel(cellText(record.cells[0])));
  if (named >= 0 && !isSecond) return named;

  // A grid whose corner is a comment mark.
  const above = records[first - 1];
  const isHeader = above && isComment(above.cells[0]) && extentOf(above) >= usual;
  return isHeader && holdsOnlyLabels({ ...above, cells: above.cells.slice(1) }) ? first - 1 : first;
}
