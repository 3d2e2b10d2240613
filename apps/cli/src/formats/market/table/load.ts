import type { NumberStyle } from "../../csv/numbers";
import { type CsvRecord, isFilled } from "../../csv/records";
import { lazyRecords } from "../../csv/select";
import { type Cell, cellAt, cellText, isMissing } from "../cells/cell";
import { extentOf, isComment, lettersOf, nameKey, type Sheet, textsOf } from "../sheet";
import { findTop } from "./header";
import { isLabel, type Role, roleOf, undecorated, wordsOf } from "./roles";
import { listsFacts } from "./top";

export interface Heading {
  readonly cell: Cell;
  /** Its words. */
  readonly title: string;
  readonly role?: Role;
  /** Of two headings with one role, the lower rank is the likelier. */
  readonly rank: number;
}

/** A column that says whose each row is. */
export interface NameColumn {
  readonly heading: Heading;
  readonly rows: ReadonlyMap<string, readonly CsvRecord[]>;
  /** The keys of `rows`, by their letters alone. */
  readonly alike: ReadonlyMap<string, readonly string[]>;
}

/** A curve, vols or dividends, of one asset or of many. */
export interface Table {
  /** The words above it. */
  readonly caption: string;
  /** Of the columns that hold anything. */
  readonly headings: readonly Heading[];
  readonly byHeader: ReadonlyMap<string, readonly Heading[]>;
  readonly rows: readonly CsvRecord[];
  /** The first rows, whichever assets are asked for. */
  readonly sample: readonly CsvRecord[];
  readonly nameColumns: readonly NameColumn[];
  readonly style: NumberStyle;
}

/** Rows that show a universe's units and order of dates. */
const SAMPLE_ROWS = 200;

export function headingOf(cell: Cell): Heading {
  const text = undecorated(cell.text);
  const title = isLabel(text) ? "" : wordsOf(text);
  return { cell: { ...cell, text }, title, ...roleOf(title) };
}

function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Under any header, a first column of words that are no headers themselves may hold names. */
function mayHoldNames({ role, cell }: Heading, isFirst: boolean, sample: readonly CsvRecord[]): boolean {
  if (role === "asset" || role === "curve") return true;
  const texts = sample.map((row) => cellAt(row, cell.column - 1).text).filter((text) => !isMissing(text));
  const words = texts.filter((text) => !isLabel(text) && (text.length < 3 || !roleOf(wordsOf(text)).role));
  return isFirst && !role && words.length > texts.length / 2;
}

function nameColumnOf(heading: Heading, records: readonly CsvRecord[]): NameColumn {
  const rows = groupedBy(records, ({ cells }) => nameKey(cells[heading.cell.column - 1] ?? ""));
  return { heading, rows, alike: groupedBy([...rows.keys()], lettersOf) };
}

/** Text on its own below the table, such as its source. Returns where it begins. */
function footerOf(rows: readonly CsvRecord[]): number {
  const isNote = (row: CsvRecord): boolean =>
    extentOf(row) === 1 && !/^[-+]?\d/.test(cellText(row.cells[0])) && !isLabel(cellText(row.cells[0]));
  return rows.findLastIndex((row) => !isNote(row)) + 1;
}

/** Beyond the head of a file that names assets, only the rows of those that are `wanted` are parsed. */
export async function loadTable(
  sheet: Sheet,
  wanted: ReadonlySet<string>,
  warn: (warning: string) => void,
): Promise<Table> {
  const { titles, header, rows: first } = findTop(sheet.head);
  const isRepeat = (row: CsvRecord): boolean =>
    row.cells[0] === header?.cells[0] && row.cells.join() === header.cells.join();
  const sample = first.slice(0, Math.min(SAMPLE_ROWS, footerOf(first))).filter((row) => !isRepeat(row));
  const width = header ? extentOf(header) : Math.max(...sample.map(extentOf));
  const top = header ?? { cells: [], line: first[0].line };
  const headings = Array.from({ length: width }, (_, at) => headingOf(cellAt(top, at))).filter(
    ({ cell }) => cell.text !== "" || first.some(({ cells }) => isFilled(cells[cell.column - 1] ?? "")),
  );
  const naming = headings.filter(
    (heading, at) => (at === 0 || heading.role) && mayHoldNames(heading, at === 0, sample),
  );

  const columns = naming.filter(({ role }) => role !== "curve").map(({ cell }) => cell.column - 1);
  const isWanted = (name: string): boolean => name === "" || wanted.has(name);
  const all = [...first];
  for await (const piece of sheet.rest) {
    for (const { cell, whole } of lazyRecords(piece, sheet.delimiter)) {
      const isOthers = columns.length > 0 && wanted.size > 0 && !columns.some((at) => isWanted(nameKey(cell(at))));
      if (!isOthers && !isComment(cell(0))) all.push(whole());
    }
  }
  const end = footerOf(all);
  const lost = [
    ...titles.filter(
      (row) => textsOf(row).filter(isLabel).length > 1 && textsOf(row).slice(0, 2).some(isLabel) && !listsFacts(row),
    ),
    ...all.slice(end),
  ];
  for (const { line, cells } of lost)
    warn(`line ${line} is outside the table, and is not read: ${cells.filter(isFilled).join(" ").slice(0, 60)}`);

  const rows = all.slice(0, end).filter((row) => !isRepeat(row));
  return {
    caption: wordsOf(titles.flatMap(({ cells }) => cells).join(" ")),
    headings,
    byHeader: groupedBy(headings, ({ cell }) => nameKey(cell.text)),
    rows,
    sample,
    nameColumns: naming.map((heading) => nameColumnOf(heading, rows)),
    style: sheet.styleOf([top, ...sample]),
  };
}
