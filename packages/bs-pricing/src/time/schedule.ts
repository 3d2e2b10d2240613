import type { CalendarDate } from "@internationalized/date";
import type { Calendar } from "./calendar";
import { nominalYears, type Tenor } from "./tenor";
import { DAYS_PER_YEAR, SAME_DATE } from "./time";

/** A schedule's ends in years from today, and its period. */
export interface Schedule {
  readonly from: number;
  readonly to: number;
  readonly every: Tenor | number;
}

export interface ScheduledTimes {
  /** Ascending and distinct. Those that have passed are negative. */
  readonly times: readonly number[];
  /** Whether the last period is cut short. */
  readonly endsInStub: boolean;
}

/** With periods of a month or more, a last date less than a week off the cycle takes that date's place: it was rolled. */
const ROLL = { shortestPeriod: 28 / DAYS_PER_YEAR, years: 6.5 / DAYS_PER_YEAR };

/** The business days after `from`, up to `to`. */
export function businessDays(calendar: Calendar, from: number, to: number): number[] {
  const times: number[] = [];
  const next = (time: number): CalendarDate => calendar.dateAt(time).add({ days: 1 });
  for (let date = next(from); calendar.yearsTo(date) <= to + SAME_DATE; date = date.add({ days: 1 })) {
    if (calendar.isBusinessDay(date)) times.push(calendar.yearsTo(date));
  }
  return times;
}

/** A schedule in years alone, with no business days. */
export function undatedTimes({ from, to, every }: Schedule): ScheduledTimes {
  const lengthOf = (periods: number): number =>
    typeof every === "number" ? periods * every : nominalYears(repeated(every, periods));
  return cycleUntil(to, (periods) => from + lengthOf(periods));
}

/** Each date is counted from the start and only then moved to a business day, so that none drifts with the one before. */
export function datedTimes(calendar: Calendar, { from, to, every }: Schedule & { every: Tenor }): ScheduledTimes {
  const start = calendar.dateAt(from);
  const { times, endsInStub } = cycleUntil(to, (periods) => calendar.yearsTo(start.add(repeated(every, periods))));
  const adjusted = times.map((time) => calendar.yearsTo(calendar.adjusted(calendar.dateAt(time))));
  return { times: [...new Set(adjusted)].filter((time) => time > calendar.yearsTo(start)), endsInStub };
}

function cycleUntil(to: number, timeAfter: (periods: number) => number): ScheduledTimes {
  const slack = timeAfter(1) - timeAfter(0) >= ROLL.shortestPeriod - SAME_DATE ? ROLL.years : SAME_DATE;
  const times: number[] = [];
  while (timeAfter(times.length + 1) < to - slack) times.push(timeAfter(times.length + 1));
  return { times: [...times, to], endsInStub: timeAfter(times.length + 1) > to + slack };
}

function repeated({ months, days }: Tenor, count: number): Tenor {
  return { months: count * months, days: count * days };
}
