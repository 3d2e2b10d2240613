// From a table that may hold a whole universe, the columns and rows of one asset or curve.
import { InputError } from "@fullgrid/bs-pricing";
import { shapeFault } from "../../csv/open";
import type { CsvRecord } from "../../csv/records";
import { cellAt, isQuantity, placeOf, quoted, type Reading, refuseAt } from "../cells/cell";
import type { Axis } from "../cells/times";
import { settleBy } from "../reference";
import { nameKey } from "../sheet";
import type { Heading, NameColumn, Table } from "./load";

export interface Column extends Heading, Axis {
  /** Whether its header is the asset's name, or the one that the reference gives. */
  readonly chosen?: boolean;
}

export interface Asset {
  readonly name: string;
  readonly spot: number;
  /** Whether the file was given for other assets too. */
  readonly sharesFile: boolean;
}

export interface TableReading extends Reading {
  /** Absent for the market's own rate. */
  readonly asset?: Asset;
}

/** The file names assets, but not this one. */
export class NotListed extends InputError {}

const NAMES_SHOWN = 4;

export function someOf(names: readonly string[]): string {
  return names.slice(0, NAMES_SHOWN).join(", ") + (names.length > NAMES_SHOWN ? ", …" : "");
}

function namesIn({ heading, rows }: NameColumn): string[] {
  const firsts = [...rows].filter(([name]) => name !== "").slice(0, NAMES_SHOWN + 1);
  return firsts.map(([, [row]]) => cellAt(row, heading.cell.column - 1).text);
}

/** The column that names rows, and those of its rows that count. `undefined` if the file is not divided so. */
function ownRows(
  table: Table,
  { reference, asset, warn }: TableReading,
): [NameColumn, readonly CsvRecord[]] | undefined {
  const name = reference.name ?? asset?.name;
  for (const column of table.nameColumns) {
    const rows = name === undefined ? undefined : column.rows.get(nameKey(name));
    if (!rows) continue;
    const nameless = column.rows.get("")?.find(({ cells }) => cells.some(isQuantity));
    if (nameless)
      refuseAt(cellAt(nameless, column.heading.cell.column - 1), "the row has no name. Give one in every row.");
    return [column, rows];
  }
  const divides = (column: NameColumn): boolean => {
    const { role } = column.heading;
    if (role === "curve") return !asset || (!asset.sharesFile && column.rows.size > 1) || reference.name !== undefined;
    return role === "asset" || reference.name !== undefined || (asset?.sharesFile ?? false);
  };
  const column = table.nameColumns.find(divides);
  if (!column) return undefined;
  const [names, { cell }] = [namesIn(column), column.heading];
  if (names.length <= 1 && !asset?.sharesFile && reference.name === undefined) {
    if (asset && names.length > 0)
      warn(`${placeOf(cell)}: the rows are those of ${names[0]}, and are used for ${asset.name}.`);
    return [column, table.rows];
  }
  const fact = name === undefined ? "the file holds several curves" : `no row is for ${name}`;
  const mend = asset?.sharesFile ? "" : ` ${settleBy("name", names[0])}`;
  throw new NotListed(`${placeOf(cell)}: ${fact}. It has ${someOf(names)}.${mend}`);
}

/** The column that the reference names, or that bears the asset's name. */
function chosenHeading({ headings, byHeader }: Table, { reference, asset }: TableReading): Heading | undefined {
  const name = reference.column ?? reference.name ?? asset?.name;
  const [heading, again] =
    (name === undefined ? undefined : byHeader.get(nameKey(name)))?.filter((each) => each !== headings[0]) ?? [];
  if (again) refuseAt(again.cell, `${quoted(again.cell)} heads column ${heading.cell.column} too. Remove one.`);
  if (reference.column !== undefined || !heading?.role) return heading;
  // An asset may be called K or T, as the strikes and the times are beside a column of values.
  return headings.some(({ role }) => role && !/time|strike|asset/.test(role)) ? undefined : heading;
}

export function ownColumns(table: Table, reading: TableReading): Column[] {
  const { headings, sample } = table;
  const chosen = chosenHeading(table, reading);
  const byAsset = chosen && reading.reference.column === undefined;
  const [naming, rows] = (byAsset ? undefined : ownRows(table, reading)) ?? [undefined, table.rows];
  const width = headings[headings.length - 1].cell.column;
  for (const row of rows) {
    const fault = shapeFault(row, width);
    if (fault) throw new InputError(`line ${row.line}: ${fault}.`);
  }
  // Beside an asset's own column stand those of other assets, which are not its business.
  const isKept = (heading: Heading, at: number): boolean =>
    byAsset
      ? at === 0 || heading === chosen || (/time|strike/.test(heading.role ?? "") && heading.title.length > 1)
      : heading !== naming?.heading;
  const cellsOf = (records: readonly CsvRecord[], { cell }: Heading): Column["cells"] =>
    records.map((row) => cellAt(row, cell.column - 1));
  return headings.filter(isKept).map((heading) => ({
    ...heading,
    ...(heading === chosen && { chosen: true, ...(byAsset && { role: undefined, title: "" }) }),
    cells: cellsOf(rows, heading),
    peers: naming ? cellsOf(sample, heading) : [],
  }));
}
