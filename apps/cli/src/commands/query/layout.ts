import { InputError } from "@fullgrid/bs-pricing";
import { columnsNamed, findColumn, numberedNames } from "../../formats/csv/headers";
import { isNumeric } from "../../formats/csv/numbers";
import { type CsvRecord, isFilled } from "../../formats/csv/records";
import { count } from "../../print/numbers";

/** Where the scenarios stand in a file. */
export interface Layout {
  /** One for every column, made up where the file has none. */
  readonly titles: readonly string[];
  /** Each asset's column. */
  readonly columns: readonly number[];
  /** The last line before the scenarios. */
  readonly headerLine: number;
  readonly warning?: string;
}

const CHOOSE = "Pass --columns with each asset's column, by header or by number.";

interface Parts {
  readonly header?: CsvRecord;
  readonly rows: readonly CsvRecord[];
}

function distinct(columns: readonly number[]): boolean {
  return new Set(columns).size === columns.length;
}

/** The first row that bears every one of the names. */
function headedBy(sample: readonly CsvRecord[], names: readonly string[]): Required<Parts> | undefined {
  const at = sample.findIndex((row) => names.every((name) => columnsNamed(row, name).length > 0));
  return at < 0 ? undefined : { header: sample[at], rows: sample.slice(at + 1) };
}

/** The scenarios begin at the first row that is wide enough and holds a number. A wide row above it is a header. */
function partsByContent(sample: readonly CsvRecord[], assets: number): Parts {
  const wide = ({ cells }: CsvRecord): boolean => cells.filter(isFilled).length >= assets;
  const numeric = ({ cells }: CsvRecord): boolean => cells.some(isNumeric);
  const firstFull = sample.findIndex((row) => wide(row) && numeric(row));
  const start = firstFull < 0 ? sample.length : firstFull;
  const header = sample.findLast((row, at) => at < start && wide(row));
  if (header) return { header, rows: sample.slice(sample.indexOf(header) + 1) };
  return { rows: sample.slice(Math.max(0, sample.findIndex(numeric))) };
}

function widthOf({ header, rows }: Parts): number {
  const filledWidth = ({ cells }: CsvRecord): number => cells.findLastIndex(isFilled) + 1;
  // The median, so that one ragged row adds no column. A header may end in columns that have no title.
  const typical = rows.map(filledWidth).sort((a, b) => a - b)[rows.length >> 1] ?? 0;
  return header ? Math.max(filledWidth(header), Math.min(typical, header.cells.length)) : typical;
}

function layOut(parts: Parts, columns: readonly number[], names: readonly string[]): Layout {
  const { header, rows } = parts;
  const titles = Array.from({ length: Math.max(widthOf(parts), ...columns.map((at) => at + 1)) }, (_, at) =>
    header ? (header.cells[at] ?? "").trim() : (names[columns.indexOf(at)] ?? `column${at + 1}`),
  );
  return { titles, columns, headerLine: header?.line ?? rows[0].line - 1 };
}

function byName(
  sample: readonly CsvRecord[],
  headers: readonly string[],
  names: readonly string[],
): Layout | undefined {
  const parts = headedBy(sample, headers);
  if (!parts) return undefined;
  const columns = headers.flatMap((name) => findColumn(parts.header, [name], CHOOSE) ?? []);
  if (!distinct(columns)) throw new InputError(`line ${parts.header.line}: two assets match one column. ${CHOOSE}`);
  return layOut(parts, columns, names);
}

function byChoice(sample: readonly CsvRecord[], chosen: readonly string[], names: readonly string[]): Layout {
  if (chosen.length !== names.length) {
    throw new InputError(`--columns lists ${chosen.length}, but needs one for each of ${names.join(", ")}.`);
  }
  const parts = partsByContent(sample, names.length);
  const columns = chosen.map((each) => (/^[1-9]\d*$/.test(each) ? Number(each) - 1 : NaN));
  if (columns.every((at) => at < widthOf(parts)) && distinct(columns)) return layOut(parts, columns, names);
  const layout = byName(sample, chosen, names);
  if (layout) return layout;
  const { line, cells } = parts.header ?? parts.rows[0];
  const mend = `Give different headers, or different numbers from 1 to ${widthOf(parts)}.`;
  throw new InputError(`--columns ${chosen.join(",")} does not fit line ${line} (${cells.join(", ")}). ${mend}`);
}

/** A header that names some assets but not all is more likely a slip than a list in order. */
function refusePartialHeader(header: CsvRecord, names: readonly string[]): void {
  const missing = names.filter((name) => columnsNamed(header, name).length === 0);
  if (missing.length === names.length) return;
  const found = `the header (${header.cells.filter(isFilled).join(", ")})`;
  throw new InputError(
    `line ${header.line}: ${found} has no column for ${missing.join(", ")}. Correct it, or pass --columns.`,
  );
}

function inOrder(sample: readonly CsvRecord[], names: readonly string[]): Layout {
  const parts = partsByContent(sample, names.length);
  const { header, rows } = parts;
  const above = sample.findLast(({ line }) => line < (rows.at(0)?.line ?? Infinity));
  if (above && above.cells.length > 1) refusePartialHeader(above, names);

  const all = Array.from({ length: widthOf(parts) }, (_, at) => at);
  const mostlyNumbers = (at: number): boolean => {
    const filled = rows.map(({ cells }) => cells[at] ?? "").filter(isFilled);
    return filled.length > 0 && 2 * filled.filter(isNumeric).length >= filled.length;
  };
  const columns = all.length === names.length ? all : all.filter(mostlyNumbers);
  if (columns.length !== names.length) {
    const needed = `the surface has ${count(names.length, "asset")} (${names.join(", ")})`;
    const mend = columns.length > names.length ? CHOOSE : "Add the missing spots, or pass --delimiter.";
    throw new InputError(
      `it has ${count(columns.length, "column")} of numbers and no asset's name, but ${needed}. ${mend}`,
    );
  }
  const layout = layOut(parts, columns, names);
  const pairs = columns.map((at, asset) => `${layout.titles[at]} as ${names[asset]}`).join(", ");
  return header
    ? { ...layout, warning: `No column bears an asset's name, so they are read in order: ${pairs}.` }
    : layout;
}

/** Finds each asset's column: as the user chose, or by the asset's name, or as S1, S2, ..., or else in order. */
export function findLayout(sample: readonly CsvRecord[], names: readonly string[], chosen?: readonly string[]): Layout {
  if (chosen) return byChoice(sample, chosen, names);
  const numbered = numberedNames(names);
  return byName(sample, names, names) ?? (numbered && byName(sample, numbered, names)) ?? inOrder(sample, names);
}
