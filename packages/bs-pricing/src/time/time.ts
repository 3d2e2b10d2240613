/**
 * Years from today as a number, or as text: a fraction (`"90/365"`), an ISO date (`"2027-03-08"`), which needs
 * `market.date`, or a tenor (`"6M"`).
 */
export type Time = number | string;

/** The dates after `from`, one period apart, that end with `to`. With `market.date` they fall on business days. */
export interface ScheduleSpec {
  /** It is not itself one of the dates. @defaultValue today */
  readonly from?: Time;
  readonly to: Time;
  /** A tenor such as `"3M"`, a number of years, or `"business day"`. */
  readonly every: Time;
}

export type Times = readonly Time[] | ScheduleSpec;

export function isSchedule(times: Times): times is ScheduleSpec {
  return "to" in times;
}

/** Actual/365 Fixed. */
export const DAYS_PER_YEAR = 365;

/** Times closer than this, in years (a thirtieth of a second), are the same date. */
export const SAME_DATE = 1e-9;

/** A time as seen `elapsed` years on. One on that very date becomes 0, and one that has passed is negative. */
export function agedTime(time: number, elapsed: number): number {
  return Math.abs(time - elapsed) < SAME_DATE ? 0 : time - elapsed;
}

/** The times that have not passed `elapsed` years on, as seen from then. */
export function timesAhead(times: readonly number[], elapsed: number): number[] {
  return times.map((time) => agedTime(time, elapsed)).filter((time) => time >= 0);
}
