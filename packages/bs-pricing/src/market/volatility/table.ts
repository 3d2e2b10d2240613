import { bracket, piecewiseLinear } from "../../numerics/interpolation";
import { SAME_DATE } from "../../time/time";

/** Volatility against time and spot: `values[t][s]` holds at `times[t]` and `spots[s]`. */
export interface LocalVolatility {
  /** Years from today, ascending. */
  readonly times: readonly number[];
  /** Ascending. */
  readonly spots: readonly number[];
  /** Annual decimals, one row per time. */
  readonly values: readonly (readonly number[])[];
}

/** A table is linear in time and in spot between its nodes, and flat beyond them. */
export function volAt({ times, spots, values }: LocalVolatility, time: number, spot: number): number {
  return piecewiseLinear(times, time, (row) => piecewiseLinear(spots, spot, (column) => values[row][column]));
}

/** The same table seen `elapsed` years on. */
export function agedTable(table: LocalVolatility, elapsed: number): LocalVolatility {
  const times = [elapsed, ...table.times.filter((time) => time > elapsed + SAME_DATE)];
  return {
    times: times.map((time) => time - elapsed),
    spots: table.spots,
    values: times.map((time) => rowAt(table, time)),
  };
}

/** The mean of σ² from one time to another, as a function of the spot. Exact, as a table is bilinear between nodes. */
export function meanVarianceOf(table: LocalVolatility, from: number, to: number): (spot: number) => number {
  const times = [from, ...table.times.filter((time) => time > from && time < to), to];
  const rows = times.map((time) => rowAt(table, time));
  const meanProduct = (i: number, j: number): number =>
    rows.slice(1).reduce((sum, end, k) => {
      const [start, share] = [rows[k], to > from ? (times[k + 1] - times[k]) / (to - from) : 1];
      return sum + (share * (start[i] * (2 * start[j] + end[j]) + end[i] * (start[j] + 2 * end[j]))) / 6;
    }, 0);
  const squares = table.spots.map((_, column) => meanProduct(column, column));
  const products = table.spots.map((_, column) => meanProduct(column, Math.min(column + 1, table.spots.length - 1)));
  return (spot) => {
    const { below, above, share } = bracket(table.spots, spot);
    return (1 - share) ** 2 * squares[below] + 2 * share * (1 - share) * products[below] + share ** 2 * squares[above];
  };
}

function rowAt({ times, spots, values }: LocalVolatility, time: number): number[] {
  return spots.map((_, column) => piecewiseLinear(times, time, (row) => values[row][column]));
}
