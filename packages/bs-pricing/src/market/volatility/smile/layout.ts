import type { Underlying } from "../../underlying";
import type { LocalVolatility } from "../table";
import type { Interval } from "./dupire";
import { gridFor } from "./grid";
import type { Slice } from "./slices";
import { knotsFor, type Spline, splineOn, tableSpotsFor } from "./spline";
import { stepsOver, stepTimesOf } from "./steps";
import { ROW_CHANGE } from "./tuning";

/** The time from one expiry to the next, over which the table has one row of vols. */
export interface Period {
  readonly slice: Slice;
  readonly stepTimes: readonly number[];
  readonly interval: Interval;
  readonly spline: Spline;
}

/** Every discrete choice of a fit: its nodes, steps and knots, and the table's spots unless they are given. */
export function periodsOf(slices: readonly Slice[], underlying: Underlying, givenSpots?: readonly number[]): Period[] {
  const { grid, windows } = gridFor(slices);
  const knots = slices.map((slice, k) => knotsFor(slice, k > 0 ? slices[k - 1].forward : underlying.spot));
  const spots = givenSpots ?? tableSpotsFor(knots);
  return slices.map((slice, k) => {
    const stepTimes = stepTimesOf(slices[k - 1], slice, underlying);
    const interval = { grid, window: windows[k], steps: stepsOver(stepTimes, underlying), spots };
    return { slice, stepTimes, interval, spline: splineOn(knots[k], spots) };
  });
}

/** A table is linear in time, so each period's row stands at both of its ends. */
export function tableOf(periods: readonly Period[], rows: readonly Float64Array[]): LocalVolatility {
  const times = periods.flatMap(({ stepTimes: [from], slice: { time } }) => [
    from > 0 ? from + Math.min(ROW_CHANGE, (time - from) / 2) : 0,
    time,
  ]);
  const values = rows.map((row) => Array.from(row)).flatMap((row) => [row, row]);
  return { times, spots: periods[0].interval.spots, values };
}

/** The row of a period, in a table from `tableOf`. */
export function rowOf({ values }: LocalVolatility, period: number): Float64Array {
  return Float64Array.from(values[2 * period]);
}
