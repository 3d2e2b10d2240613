import { type BatchValues, queryBatch, type Surface, whyOutside } from "@fullgrid/bs-pricing";
import { type CsvPiece, type CsvRecord, summaryIn } from "../../formats/csv/records";
import { type Dialect, readScenarios, type ScenarioBatch } from "../../formats/scenarios/read";
import { slipOfUnit } from "../../formats/scenarios/spots";
import { csvFormat, type Format, jsonFormat } from "./formats";

/** All that is needed to price any piece of a file. It is plain data, so that a thread can be given it. */
export interface Task {
  readonly surface: Surface;
  readonly dialect: Dialect;
  readonly time?: number;
  readonly greeks?: boolean;
  readonly json?: boolean;
}

export interface PricedPiece {
  /** The rows of output. */
  readonly text: string;
  readonly rows: number;
  readonly faults: number;
  readonly firstFault?: string;
}

/** @throws InputError if the surface does not hold the date. */
export function formatOf({ surface, dialect, time, greeks, json }: Task): Format {
  const { names, spots } = surface.spec.market;
  const today = spots.map((spot) => [spot]);
  const example = queryBatch(surface, today, { time, greeks });
  return json ? jsonFormat(dialect.layout) : csvFormat(dialect, names, example);
}

function whyNotPriced(surface: Surface, record: CsvRecord, spots: readonly number[]): string {
  const summary = summaryIn(record);
  if (summary) return `"${summary}" marks a summary, not a scenario. Remove the row.`;
  const { lower, upper } = surface.region;
  const asset = spots.findIndex((spot, at) => spot < lower[at] || spot > upper[at]);
  const slip = asset < 0 ? undefined : slipOfUnit(spots[asset], surface.spec.market.spots[asset]);
  return `${whyOutside(surface, spots)}${slip ? ` ${slip}` : ""}`;
}

/** By row, why it has no price: it could not be read, or lies outside the region. */
function faultsOf({ surface, dialect }: Task, batch: ScenarioBatch, { price }: BatchValues): Map<number, string> {
  const faults = new Map<number, string>();
  price.forEach((value, row) => {
    if (!Number.isNaN(value)) return;
    const spots = batch.spots.map((column) => column[row]);
    faults.set(
      row,
      batch.faults.get(row) ??
        `${dialect.place} ${batch.records[row].line}: ${whyNotPriced(surface, batch.records[row], spots)}`,
    );
  });
  return faults;
}

export function piecePricer(task: Task): (piece: CsvPiece) => PricedPiece {
  const { surface, dialect, time, greeks } = task;
  const format = formatOf(task);
  return (piece) => {
    const batch = readScenarios(piece, dialect, surface.spec.market);
    const values = queryBatch(surface, batch.spots, { time, greeks });
    const faults = faultsOf(task, batch, values);
    return {
      text: format.rows({ ...batch, values, faults }),
      rows: batch.records.length,
      faults: faults.size,
      firstFault: faults.values().next().value,
    };
  };
}
