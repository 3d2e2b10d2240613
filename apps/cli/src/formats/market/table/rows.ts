// From a table that may hold a whole universe, the rows of one asset or curve.
import { InputError } from "@fullgrid/bs-pricing";
import type { CsvRecord } from "../../csv/records";
import { type Cell, cellAt, isQuantity, placeOf, quoted, refuseAt } from "../cells/cell";
import { settleBy } from "../reference";
import { lettersOf, nameKey } from "../sheet";
import type { NameColumn, Table } from "./load";
import { NAMES_SHOWN, NotListed, someOf, type TableReading } from "./reading";

function nameCell({ heading }: NameColumn, row: CsvRecord): Cell {
  return cellAt(row, heading.cell.column - 1);
}

/** A slip in a name would lose its row, as that of some other asset. */
function checkOtherRows(column: NameColumn, name: string, { warn }: TableReading): void {
  const nameless = column.rows.get("")?.find(({ cells }) => cells.some(isQuantity));
  if (nameless) refuseAt(nameCell(column, nameless), "the row has no name. Give one in every row.");
  for (const key of column.alike.get(lettersOf(name)) ?? []) {
    const [row] = column.rows.get(key) ?? [];
    const cell = nameCell(column, row);
    if (key !== nameKey(name)) warn(`${placeOf(cell)}: the rows of ${quoted(cell)} are not used for ${name}.`);
  }
}

function refuseAbsent(column: NameColumn, name: string | undefined, { asset }: TableReading): never {
  const keys = [...column.rows.keys()].filter((key) => key !== "");
  const written = (key: string): string[] =>
    column.rows
      .get(key)
      ?.slice(0, 1)
      .map((row) => nameCell(column, row).text) ?? [];
  // Such as "ACME US Equity" for ACME.
  const isNear = (key: string): boolean =>
    name !== undefined && [key, key.split(/[ .]/)[0]].some((part) => lettersOf(part) === lettersOf(name));
  const near = keys.find(isNear);
  const names = (near === undefined ? keys.slice(0, NAMES_SHOWN + 1) : [near]).flatMap(written);
  const fact = name === undefined ? "the file holds several curves" : `no row is for ${name}`;
  const found = `${placeOf(column.heading.cell)}: ${fact}. It has ${someOf(names) || "no names"}.`;
  if (!asset?.sharesFile && names.length > 0) throw new InputError(`${found} ${settleBy("name", names[0])}`);
  if (near === undefined && names.length > 0) throw new NotListed(found);
  throw new InputError(`${found} Use the same names as in market.names.`);
}

/** The column that names rows, and those of its rows that count. `undefined` if the file is not divided so. */
export function ownRows(table: Table, reading: TableReading): [NameColumn, readonly CsvRecord[]] | undefined {
  const { reference, asset, warn } = reading;
  const name = reference.name ?? asset?.name;
  for (const column of table.nameColumns) {
    const rows = name === undefined ? undefined : column.rows.get(nameKey(name));
    if (name === undefined || !rows) continue;
    checkOtherRows(column, name, reading);
    return [column, rows];
  }
  const mustMatch = reference.name !== undefined || (asset?.sharesFile ?? false);
  const column = table.nameColumns.find(({ heading: { role }, rows }) =>
    role === "curve"
      ? !asset || reference.name !== undefined || (!asset.sharesFile && rows.size > 1)
      : role === "asset" || mustMatch,
  );
  if (!column) return undefined;
  if (mustMatch || column.rows.size - Number(column.rows.has("")) > 1) return refuseAbsent(column, name, reading);
  const { text } = nameCell(column, table.rows[0]);
  if (asset && text !== "")
    warn(`${placeOf(column.heading.cell)}: the rows are those of ${text}, and are used for ${asset.name}.`);
  return [column, table.rows];
}
