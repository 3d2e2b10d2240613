import type { Fraction, Read } from "../../input/fields";
import { refuse } from "../../input/input-error";
import { LIMITS } from "../../input/limits";
import { counted } from "../../input/phrases";
import { requireAscending } from "../../input/read";
import { amount, fraction, keyed, list, type Reader } from "../../input/readers";
import { times } from "../../time/fields";
import type { Times } from "../../time/time";
import type { Timeline } from "../../time/timeline";
import { agedTable, type LocalVolatility } from "./table";

/** Volatility against time and spot, one row per time. Linear between its nodes and flat beyond them. */
export interface VolatilityTableSpec {
  readonly times: Times;
  readonly spots: readonly number[];
  readonly values: readonly (readonly Fraction[])[];
}

export function volatility(): Reader<number> {
  return fraction('an annual vol from 0 to 4, such as 0.25 or "25%"', { min: 0, max: 4 });
}

export function volatilityTable(): Reader<Read<VolatilityTableSpec>> {
  const most = LIMITS.tableSide;
  return keyed({
    times: times(1, most),
    spots: list(amount("a spot of zero or more", { min: 0 }), "spots", 1, most),
    values: list(list(volatility(), "vols, one per spot", 1, most), "rows, one per time", 1, most),
  });
}

/** Checks a table, and returns it with its times in years. Rows that have passed give way to one for today. */
export function checkTable(field: string, given: Read<VolatilityTableSpec>, timeline: Timeline): LocalVolatility {
  const { spots, values } = given;
  const rows = timeline.ascending(`${field}.times`, given.times, { limit: LIMITS.tableSide });
  requireAscending(`${field}.spots`, spots);
  if (values.length !== rows.length) {
    const fact = `has ${counted(values.length, "row")} for ${counted(rows.length, "time")}`;
    refuse(`${field}.values`, `${fact}. Give one row per time.`);
  }
  const at = values.findIndex((row) => row.length !== spots.length);
  if (at >= 0) {
    const fact = `has ${counted(values[at].length, "vol")} for ${counted(spots.length, "spot")}`;
    refuse(`${field}.values[${at}]`, `${fact}. Give one vol per spot.`);
  }
  const table = { times: rows, spots, values };
  return rows[0] < 0 ? agedTable(table, 0) : table;
}
