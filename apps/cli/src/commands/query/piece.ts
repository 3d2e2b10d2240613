import { type BatchValues, queryBatch, type Surface, whyOutside } from "@fullgrid/bs-pricing";
import type { CsvPiece } from "../../formats/csv/records";
import { csvFormat, type Format, jsonFormat } from "./formats";
import { type Dialect, readScenarios, type ScenarioBatch } from "./read";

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
  return json ? jsonFormat(dialect.layout) : csvFormat(dialect.layout, names, example);
}

/** By row, why it has no price: it could not be read, or lies outside the region. */
function faultsOf(surface: Surface, batch: ScenarioBatch, { price }: BatchValues): Map<number, string> {
  const faults = new Map<number, string>();
  price.forEach((value, row) => {
    if (!Number.isNaN(value)) return;
    const spots = batch.spots.map((column) => column[row]);
    faults.set(row, batch.faults.get(row) ?? `line ${batch.records[row].line}: ${whyOutside(surface, spots)}`);
  });
  return faults;
}

export function piecePricer(task: Task): (piece: CsvPiece) => PricedPiece {
  const { surface, dialect, time, greeks } = task;
  const assets = { names: surface.spec.market.names, region: surface.region };
  const format = formatOf(task);
  return (piece) => {
    const batch = readScenarios(piece, dialect, assets);
    const values = queryBatch(surface, batch.spots, { time, greeks });
    const faults = faultsOf(surface, batch, values);
    return {
      text: format.rows({ ...batch, values, faults }),
      rows: batch.records.length,
      faults: faults.size,
      firstFault: faults.values().next().value,
    };
  };
}
