import { agedTable, type LocalVolatility, meanVarianceOf, volAt } from "../market/volatility/table";
import type { Volatility } from "./model";

/** A volatility, with the ways in which a model moves it. */
export interface MovableVolatility extends Volatility {
  readonly aged: (elapsed: number) => MovableVolatility;
  /** Shifted in parallel, so that its lowest value is this one. */
  readonly withLowest: (lowest: number) => MovableVolatility;
  readonly atLeast: (floor: number) => MovableVolatility;
}

export function volatilityOf(vol: number | LocalVolatility): MovableVolatility {
  return typeof vol === "number" ? constantVolatility(vol) : tabulatedVolatility(vol);
}

function constantVolatility(vol: number): MovableVolatility {
  return {
    constant: vol,
    times: [],
    spots: [],
    variesInTime: false,
    range: () => [vol, vol],
    at: () => vol,
    meanVariance: () => () => vol ** 2,
    aged: () => constantVolatility(vol),
    withLowest: constantVolatility,
    atLeast: (floor) => constantVolatility(Math.max(vol, floor)),
  };
}

function tabulatedVolatility(table: LocalVolatility): MovableVolatility {
  const { times, spots, values } = table;
  const extreme = (pick: typeof Math.min): number => pick(...values.map((row) => pick(...row)));
  const mapped = (change: (vol: number) => number): MovableVolatility =>
    tabulatedVolatility({ ...table, values: values.map((row) => row.map(change)) });
  return {
    times,
    spots,
    variesInTime: values.some((row) => row.some((vol, column) => vol !== values[0][column])),
    range: () => [extreme(Math.min), extreme(Math.max)],
    at: (time, spot) => volAt(table, time, spot),
    meanVariance: (from, to) => meanVarianceOf(table, from, to),
    aged: (elapsed) => tabulatedVolatility(agedTable(table, elapsed)),
    withLowest(lowest) {
      const shift = lowest - extreme(Math.min);
      return mapped((vol) => vol + shift);
    },
    atLeast: (floor) => mapped((vol) => Math.max(vol, floor)),
  };
}
