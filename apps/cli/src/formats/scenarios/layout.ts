import { InputError } from "@fullgrid/bs-pricing";
import type { CsvRecord } from "../csv/records";
import { extentOf } from "../market/sheet";
import { withUnits } from "../market/table/header";
import { doubtfulNamings, refuseRivals } from "./names";
import { columnsInOrder } from "./order";
import { CHOOSE, type Headed, headedBy, type Parts, partsByContent, widthOf } from "./parts";
import type { Assets } from "./spots";

/** Where the scenarios stand in a file. */
export interface Layout {
  /** One for every column, made up where the file has none. */
  readonly titles: readonly string[];
  readonly hasHeader: boolean;
  /** Each asset's column. */
  readonly columns: readonly number[];
  /** The last line before the scenarios. */
  readonly headerLine: number;
  readonly warnings: readonly string[];
}

function layOut(parts: Parts, columns: readonly number[], names: readonly string[], warnings: string[] = []): Layout {
  const { rows } = parts;
  const header = parts.header && (withUnits(parts.header, rows[0]) ?? parts.header);
  const titles = Array.from({ length: Math.max(widthOf(parts), ...columns.map((at) => at + 1)) }, (_, at) =>
    header ? (header.cells[at] ?? "").trim() : (names[columns.indexOf(at)] ?? `column${at + 1}`),
  );
  return { titles, hasHeader: !!header, columns, headerLine: header?.line ?? rows[0].line - 1, warnings };
}

function byName(parts: Headed, names: readonly string[]): Layout {
  const { header, named, skipped } = parts;
  const columns = named.map((found) => found.map(({ column }) => column));
  columns.forEach((rivals, asset) => refuseRivals(header, rivals, names[asset], CHOOSE));
  return layOut(parts, columns.flat(), names, [
    ...doubtfulNamings(header, named.flat(), names),
    ...skipped.map(({ line }) => `line ${line} holds numbers, but is above the header, and is not read.`),
  ]);
}

function byChoice(sample: readonly CsvRecord[], chosen: readonly string[], assets: Assets): Layout {
  const { names } = assets;
  if (chosen.length !== names.length) {
    throw new InputError(`--columns lists ${chosen.length}, but needs one for each of ${names.join(", ")}.`);
  }
  const parts = headedBy(sample, names) ?? partsByContent(sample, assets);
  const columns = chosen.map((each) => (/^[1-9]\d*$/.test(each) ? Number(each) - 1 : NaN));
  if (columns.every((at) => at < widthOf(parts)) && new Set(columns).size === columns.length) {
    return layOut(parts, columns, names);
  }
  const headed = headedBy(sample, chosen);
  if (headed) return byName(headed, names);
  const top = parts.header ?? parts.rows[0];
  const found = `line ${top.line} (${top.cells.slice(0, extentOf(top)).join(", ")})`;
  const mend = `Give different headers, or different numbers from 1 to ${widthOf(parts)}.`;
  throw new InputError(`--columns ${chosen.join(",")} does not fit ${found}. ${mend}`);
}

function inOrder(sample: readonly CsvRecord[], assets: Assets): Layout {
  const parts = partsByContent(sample, assets);
  const columns = columnsInOrder(sample, parts, assets.names);
  const layout = layOut(parts, columns, assets.names);
  const pairs = columns.map((at, asset) => `${layout.titles[at]} as ${assets.names[asset]}`).join(", ");
  const warning = `No column bears an asset's name, so they are read in order: ${pairs}.`;
  return parts.header ? { ...layout, warnings: [warning] } : layout;
}

/** Finds each asset's column: as the user chose, or by the asset's name, or as S1, S2, ..., or else in order. */
export function findLayout(sample: readonly CsvRecord[], assets: Assets, chosen?: readonly string[]): Layout {
  if (chosen) return byChoice(sample, chosen, assets);
  const headed = headedBy(sample, assets.names);
  return headed ? byName(headed, assets.names) : inOrder(sample, assets);
}
