import { InputError } from "@fullgrid/bs-pricing";
import { about, aboutAsync } from "../../io/source";
import type { CsvFlags } from "../../options/flags";
import type { NumberStyle } from "../csv/numbers";
import { numberStyle, openCsv, shapeFault } from "../csv/open";
import { type CsvPiece, type CsvRecord, recordsOf } from "../csv/records";
import { cellText, digitsOf, isQuantity } from "../market/cells/cell";
import { isComment, isRule } from "../market/sheet";
import { findLayout, type Layout } from "./layout";
import { type Assets, type Notation, notationsOf, spotReader } from "./spots";
import { upright } from "./transposed";

export interface ScenarioFlags extends CsvFlags {
  readonly columns?: readonly string[];
}

export interface ScenarioBatch {
  readonly records: readonly CsvRecord[];
  /** `[asset][row]`. A row that could not be read holds a NaN. */
  readonly spots: Float64Array[];
  /** By row, why it could not be read. */
  readonly faults: ReadonlyMap<number, string>;
}

/** How a file writes its scenarios, as its first rows show. It is plain data, so that a thread can be given it. */
export interface Dialect {
  readonly layout: Layout;
  readonly style: NumberStyle;
  /** One for each asset. */
  readonly notations: readonly Notation[];
  /** What a record's `line` counts in the file. */
  readonly place: "line" | "column";
}

const LIKE_A_NUMBER = /^[-+]?\d/;

/**
 * Tells scenarios from what stands above and between them: comments, rules, and the header again where files were joined.
 * The test throws an InputError at a header in another order, since every row after it would be misread.
 */
function scenarioTest({ titles, columns, headerLine, hasHeader }: Layout): (record: CsvRecord) => boolean {
  const first = Math.min(...columns);
  return (record) => {
    const { cells, line } = record;
    if (line <= headerLine) return false;
    const lead = cells[first] ?? "";
    if (LIKE_A_NUMBER.test(lead) && lead !== titles[first]) return true;
    if (isRule(record)) return false;
    const places = hasHeader ? columns.map((at) => cells.findIndex((cell) => cell.trim() === titles[at])) : [-1];
    if (columns.every((at, asset) => places[asset] === at)) return false;
    if (isComment(cells[0])) return first > 0 && columns.some((at) => isQuantity(cellText(cells[at])));
    if (columns.length === 1 || places.includes(-1)) return true;
    throw new InputError(`line ${line} is another header, with its columns in another order. Split the file there.`);
  };
}

export function readScenarios({ text, line }: CsvPiece, dialect: Dialect, assets: Assets): ScenarioBatch {
  const { layout, style, notations, place } = dialect;
  const records = recordsOf(text, style.delimiter, line).filter(scenarioTest(layout));
  const faults = new Map<number, string>();
  records.forEach((record, row) => {
    const fault = shapeFault(record, layout.titles.length);
    if (fault) faults.set(row, `${place} ${record.line}: ${fault}.`);
  });
  const spots = layout.columns.map((column, asset) => {
    const readSpot = spotReader(assets.spots[asset], notations[asset], style);
    const values = new Float64Array(records.length).fill(NaN);
    records.forEach(({ cells, line }, row) => {
      if (faults.size > 0 && faults.has(row)) return;
      const value = readSpot(cells[column] ?? "");
      if (typeof value === "number") values[row] = value;
      else faults.set(row, `${place} ${line}: ${assets.names[asset]} ${value}.`);
    });
    return values;
  });
  return { records, spots, faults };
}

export interface Scenarios {
  readonly dialect: Dialect;
  /** Each is read by `readScenarios`, on any thread. */
  readonly pieces: AsyncGenerator<CsvPiece>;
  /** About the spots. The other columns are for the command to use, or to warn of. */
  readonly warnings: readonly string[];
}

export async function openScenarios(
  source: { readonly path: string; readonly text: AsyncGenerator<string> },
  assets: Assets,
  flags: ScenarioFlags,
): Promise<Scenarios> {
  const given = await openCsv(source, flags, assets.names.length);
  const { file, turned, warnings } = flags.columns
    ? { file: given, turned: false, warnings: [] }
    : await aboutAsync(source.path, () => upright(given, assets.names));
  return about(source.path, () => {
    const layout = findLayout(file.sample, assets, flags.columns);
    const rows = file.sample.filter(scenarioTest(layout));
    const columns = layout.columns.map((at) => ({
      title: layout.titles[at],
      cells: rows.map(({ cells }) => cells[at] ?? ""),
    }));
    const style = numberStyle(
      file,
      flags,
      columns.flatMap(({ cells }) => cells.map(cellText).map(digitsOf)),
    );
    const { notations, warnings: ofNotation } = notationsOf(columns, assets, style);
    return {
      dialect: { layout, style, notations, place: turned ? "column" : "line" },
      pieces: file.pieces,
      warnings: [...warnings, ...layout.warnings, ...ofNotation],
    };
  });
}
