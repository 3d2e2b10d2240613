import type { Surface } from "@fullgrid/bs-pricing";
import { type NumberStyle, readNumber } from "../../formats/csv/numbers";
import { numberStyle, openCsv, shapeFault } from "../../formats/csv/open";
import { type CsvPiece, type CsvRecord, recordsOf } from "../../formats/csv/records";
import { about } from "../../io/source";
import { warn } from "../../io/terminal";
import type { CsvFlags } from "../../options/flags";
import { findLayout, type Layout } from "./layout";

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

/** How a file writes its scenarios, as its first rows show. */
export interface Dialect {
  readonly layout: Layout;
  readonly style: NumberStyle;
}

type Assets = Pick<Surface, "region"> & { readonly names: readonly string[] };

export function readScenarios({ text, line }: CsvPiece, { layout, style }: Dialect, assets: Assets): ScenarioBatch {
  const records = recordsOf(text, style.delimiter, line).filter((record) => record.line > layout.headerLine);
  const faults = new Map<number, string>();
  records.forEach((record, row) => {
    const fault = shapeFault(record, layout.titles.length);
    if (fault) faults.set(row, `line ${record.line}: ${fault}.`);
  });
  const spots = layout.columns.map((column, asset) => {
    const inRegion = (spot: number): boolean =>
      spot >= assets.region.lower[asset] && spot <= assets.region.upper[asset];
    const values = new Float64Array(records.length).fill(NaN);
    records.forEach(({ cells, line }, row) => {
      if (faults.size > 0 && faults.has(row)) return;
      const value = readNumber(cells[column] ?? "", style, inRegion);
      if (typeof value === "number") values[row] = value;
      else faults.set(row, `line ${line}: ${assets.names[asset]} ${value}.`);
    });
    return values;
  });
  return { records, spots, faults };
}

export async function openScenarios(
  source: { readonly path: string; readonly text: AsyncGenerator<string> },
  names: readonly string[],
  flags: ScenarioFlags,
): Promise<{ dialect: Dialect; pieces: AsyncGenerator<CsvPiece> }> {
  const file = await openCsv(source, flags, names.length);
  const layout = about(source.path, () => findLayout(file.sample, names, flags.columns));
  if (layout.warning) warn(layout.warning);

  const scenarios = file.sample.filter(({ line }) => line > layout.headerLine);
  const sampled = scenarios.flatMap(({ cells }) => layout.columns.map((at) => cells[at] ?? ""));
  return { dialect: { layout, style: numberStyle(file, flags, sampled) }, pieces: file.pieces };
}
