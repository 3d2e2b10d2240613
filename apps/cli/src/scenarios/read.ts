import type { Surface } from "@fullgrid/bs-pricing";
import { type NumberStyle, readNumber } from "../csv/numbers";
import { numberStyle, openCsv, shapeFault } from "../csv/open";
import type { CsvRecord } from "../csv/records";
import type { CsvFlags } from "../flags";
import { about } from "../io/source";
import { warn } from "../io/terminal";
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

export interface Scenarios {
  readonly layout: Layout;
  readonly batches: AsyncGenerator<ScenarioBatch>;
}

type Assets = Pick<Surface, "region"> & { readonly names: readonly string[] };

function readBatch(records: readonly CsvRecord[], layout: Layout, style: NumberStyle, assets: Assets): ScenarioBatch {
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
      if (faults.has(row)) return;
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
  assets: Assets,
  flags: ScenarioFlags,
): Promise<Scenarios> {
  const file = await openCsv(source, flags, assets.names.length);
  const layout = about(source.path, () => findLayout(file.sample, assets.names, flags.columns));
  if (layout.warning) warn(layout.warning);

  const isScenario = ({ line }: CsvRecord): boolean => line > layout.headerLine;
  const sampled = file.sample.filter(isScenario).flatMap(({ cells }) => layout.columns.map((at) => cells[at] ?? ""));
  const style = numberStyle(file, flags, sampled);
  async function* batches(): AsyncGenerator<ScenarioBatch> {
    for await (const records of file.batches) {
      const scenarios = records.filter(isScenario);
      if (scenarios.length > 0) yield readBatch(scenarios, layout, style, assets);
    }
  }
  return { layout, batches: batches() };
}
