import { InputError } from "@fullgrid/bs-pricing";
import { shapeFault } from "../../csv/open";
import type { CsvRecord } from "../../csv/records";
import { type LazyRecord, lazyRecords } from "../../csv/select";
import { type Cell, cellAt, refuseAt } from "../cells/cell";
import { extentOf, isComment, nameKey, type Sheet } from "../sheet";
import { matrixLayout } from "./layout";
import { type CorrelationSource, isName, SAMPLE, type WantedPairs } from "./source";

/** A row that was kept, with only the cells that are needed if their columns were known. */
interface Row {
  readonly position: number;
  readonly extent: number;
  readonly line: number;
  readonly cell: (column: number) => Cell | undefined;
}

function positionsOf(keys: readonly string[]): Map<string, number[]> {
  const positions = new Map<string, number[]>();
  keys.forEach((key, at) => key !== "" && positions.set(key, [...(positions.get(key) ?? []), at]));
  return positions;
}

/** Streams a matrix. Beyond its head, only the rows of the assets that are wanted are parsed. */
export async function loadMatrix(
  sheet: Sheet,
  wanted: WantedPairs,
  warn: (warning: string) => void,
): Promise<CorrelationSource> {
  const { labels, header, firstColumn, flushLeft, strict, rows: head } = matrixLayout(sheet.head);
  const named = labels !== undefined || header !== undefined;
  const [headed, columnNames] = [positionsOf(header?.cells ?? []), header?.cells.filter((key) => key !== "")];
  const [rowKeys, rows]: [string[], Map<string, Row[]>] = [[], new Map()];

  /** Without a header, the columns are in the order of the rows. */
  function columnOf(key: string, { position }: Pick<Row, "position">): number | undefined {
    const [column, again] = headed.get(key) ?? [];
    if (header && again !== undefined)
      refuseAt(cellAt(header, again), `the name heads column ${column + 1} too. Remove one.`);
    const place = named ? rows.get(key)?.[0].position : Number(key) - Number(strict === "upper");
    const full = header ? column : place === undefined ? undefined : firstColumn + place;
    return full === undefined || !flushLeft ? full : full - position >= firstColumn ? full - position : undefined;
  }

  function keep({ cell, whole }: LazyRecord, always: boolean): void {
    const position = rowKeys.length;
    if (isComment(cell(0))) return;
    if (labels === undefined && isName(cell(0)))
      return warn(`line ${whole().line} is outside the table, and is not read.`);
    const key =
      labels === undefined
        ? (columnNames?.[position] ?? String(position + Number(strict === "lower")))
        : nameKey(cell(labels));
    // A copy, since a slice would keep its part of the file in memory.
    rowKeys.push(Buffer.from(key).toString());
    const partners = (named ? wanted.byName : wanted.byPosition).get(key);
    if (!partners && !always) return;
    const record = whole();
    const fault = partners && shapeFault(record, header ? Math.max(extentOf(header), (labels ?? 0) + 1) : Infinity);
    if (fault) throw new InputError(`line ${record.line}: ${fault}.`);
    const needed =
      always || !partners || (named && !header)
        ? undefined
        : [...partners].map((other) => columnOf(other, { position }));
    rows.set(rowKeys[position], [
      ...(rows.get(key) ?? []),
      { position, extent: extentOf(record), line: record.line, cell: cellsOf(record, needed) },
    ]);
  }

  for (const record of head) keep({ cell: (at) => record.cells[at] ?? "", whole: () => record }, true);
  for await (const piece of sheet.rest) for (const record of lazyRecords(piece, sheet.delimiter)) keep(record, false);

  const size = columnNames?.length ?? rowKeys.length;
  if (labels === undefined && rowKeys.length !== size) {
    throw new InputError(
      `it has ${rowKeys.length} rows for the ${size} names of its header. Give one row for each, or name the rows.`,
    );
  }
  const wide = header ? undefined : [...rows.values()].flat().find(({ extent }) => extent > firstColumn + size);
  if (wide)
    throw new InputError(
      `line ${wide.line} has ${wide.extent - firstColumn} values, but there are ${size} rows. Give a square matrix.`,
    );

  const values = head
    .slice(0, SAMPLE.rows)
    .flatMap((row) =>
      row.cells.slice(firstColumn, firstColumn + SAMPLE.cells).map((_, at) => cellAt(row, firstColumn + at)),
    );
  return {
    named,
    order: strict ? Array.from({ length: size + 1 }, (_, at) => String(at)) : (columnNames ?? rowKeys),
    lacksDiagonal: strict !== undefined,
    whole: rowKeys.length <= head.length,
    isMatrix: true,
    cellsAt: (key, other) => (rows.get(key) ?? []).flatMap((row) => row.cell(columnOf(other, row) ?? -1) ?? []),
    has: (key) => rows.has(key) || headed.has(key),
    title: "",
    sample: values.slice(0, SAMPLE.cells),
    style: sheet.styleOf(head),
  };
}

/** Holds on to the whole record only if it is not known which columns are `needed`. */
function cellsOf(record: CsvRecord, needed?: readonly (number | undefined)[]): Row["cell"] {
  return needed
    ? lookupIn(needed.flatMap((column) => (column === undefined ? [] : [cellAt(record, column)])))
    : (column) => cellAt(record, column);
}

function lookupIn(cells: readonly Cell[]): Row["cell"] {
  const copies = new Map(cells.map((cell) => [cell.column - 1, { ...cell, text: Buffer.from(cell.text).toString() }]));
  return (column) => copies.get(column);
}
