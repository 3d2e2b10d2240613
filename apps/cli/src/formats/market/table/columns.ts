// From a table that may hold a whole universe, the columns of one asset or curve.
import { InputError } from "@fullgrid/bs-pricing";
import { shapeFault } from "../../csv/open";
import type { CsvRecord } from "../../csv/records";
import { cellAt, quoted, refuseAt } from "../cells/cell";
import type { Axis } from "../cells/times";
import { nameKey } from "../sheet";
import type { Heading, Table } from "./load";
import type { TableReading } from "./reading";
import { ownRows } from "./rows";

export interface Column extends Heading, Axis {
  /** Whether its header is the asset's name, or the one that the reference gives. */
  readonly chosen?: boolean;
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
  const others = headings.filter(
    (heading, at) => byAsset && heading.role && heading.title.length > 1 && !isKept(heading, at),
  );
  for (const { cell } of others) reading.warn(`${quoted(cell)} is not used.`);
  const cellsOf = (records: readonly CsvRecord[], { cell }: Heading): Column["cells"] =>
    records.map((row) => cellAt(row, cell.column - 1));
  return headings.filter(isKept).map((heading) => ({
    ...heading,
    ...(heading === chosen && { chosen: true, ...(byAsset && { role: undefined, title: "" }) }),
    cells: cellsOf(rows, heading),
    peers: naming ? cellsOf(sample, heading) : [],
  }));
}

/** Amounts and absolute strikes belong to one asset. A file for all that names none has likely lost a column. */
export function doubtShared(columns: readonly Column[], what: string, { asset, warn }: TableReading): void {
  const isOwn = columns.some(({ chosen, peers }) => chosen || peers.length > 0);
  if (asset?.sharesFile && !isOwn)
    warn(`it names no assets, so all get the same ${what}. Add a column headed "Ticker", or give a file for each.`);
}
