import { refuse } from "../input/input-error";
import { isSchedule, SAME_DATE, type Times } from "./time";
import type { Timeline } from "./timeline";

/** Checks a list of times against the maturity, and returns those that have not passed, ascending and each once. */
export type DateReader = (field: string, times: Times, limit?: number) => number[];

/**
 * A reader that gives one number to dates that differ by rounding, such as 0.3 and 3 × 0.1, in all the lists it sees.
 * A date among those `settled` already keeps that number.
 */
export function datesUntil(maturity: number, timeline: Timeline, settled: readonly number[] = []): DateReader {
  const slotOf = (time: number): number => Math.round(time / SAME_DATE);
  const known = new Map([0, ...settled, maturity].map((time) => [slotOf(time), time]));
  const settle = (time: number): number => {
    const slot = slotOf(time);
    const same = known.get(slot) ?? known.get(slot - 1) ?? known.get(slot + 1);
    if (same === undefined) known.set(slot, time);
    return same ?? time;
  };
  return (field, times, limit) => {
    const dates = timeline.list(field, times, { latest: maturity, limit }).map(settle);
    const at = dates.findIndex((time) => time > maturity);
    if (at >= 0) {
      const fact = `${timeline.show(dates[at])}, after the maturity ${timeline.show(maturity)}`;
      if (isSchedule(times)) refuse(`${field}.to`, `reaches ${fact}. End it by the maturity.`);
      refuse(`${field}[${at}]`, `is ${fact}. Give times from today up to the maturity.`);
    }
    return [...new Set(dates)].filter((time) => time >= 0).sort((a, b) => a - b);
  };
}
