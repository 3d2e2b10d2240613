import { refuse } from "../input/input-error";
import { LIMITS } from "../input/limits";
import { brief, shown } from "../input/phrases";
import { requireAscending } from "../input/read";
import { isPunctuated, NUMBER, numberIn, PUNCTUATION } from "../input/readers";
import { Calendar } from "./calendar";
import { parseDate, requireDate } from "./date";
import { businessDays, datedTimes, type Schedule, type ScheduledTimes, undatedTimes } from "./schedule";
import { nominalYears, parsePeriod, parseTenor, tenorOfYears } from "./tenor";
import { DAYS_PER_YEAR, isSchedule, SAME_DATE, type ScheduleSpec, type Time, type Times } from "./time";

/** The part of a market that gives dates their meaning, as ISO dates. */
export interface Dated {
  readonly date?: string;
  readonly holidays?: readonly string[];
}

export interface ListOptions {
  /** The most dates that a schedule may give. @defaultValue LIMITS.dates */
  readonly limit?: number;
  /** A schedule that ends by this time is not moved past it, to reach a business day. */
  readonly latest?: number;
  /** Called if a schedule's last period is cut short. */
  readonly onStub?: () => void;
}

const FORMS = "Give years from today such as 0.25 or 90/365, a date such as 2027-03-08, or a tenor such as 6M.";
const FRACTION = `^(${NUMBER})\\s*/\\s*(${NUMBER})$`;
const MONTH_AND_YEAR = /^(0?[1-9]|1[0-2])\/(20|21)\d\d$/;
const BUSINESS_DAY = /^(1\s*)?(business[\s_-]?days?|bd)$/i;

/** Turns every form of a time into years from today. Each method takes the field that its errors name. */
export class Timeline {
  private readonly calendar?: Calendar;

  constructor({ date, holidays }: Dated) {
    if (date !== undefined) this.calendar = new Calendar(requireDate("market.date", date), holidays);
  }

  /** Negative only for a date that has passed. */
  years(field: string, time: Time): number {
    const years = typeof time === "number" ? time : this.yearsIn(field, time.trim());
    if (Math.abs(years) <= LIMITS.maturity) return years;
    return refuse(field, `is ${shown(time)}, more than ${LIMITS.maturity} years from today. Check it.`);
  }

  /** A time that must not have passed. `mend` says what else to do if it has. */
  yearsAhead(field: string, time: Time, mend: string): number {
    const years = this.years(field, time);
    return years >= 0 || typeof time === "number" ? years : this.refusePassed(field, years, mend);
  }

  refusePassed(field: string, years: number, mend: string): never {
    return refuse(field, `is ${this.show(years)}, before market.date ${this.show(0)}. ${mend}`);
  }

  /** A list in its own order, or the dates of a schedule. Those that have passed are negative. */
  list(field: string, times: Times, options: ListOptions = {}): readonly number[] {
    if (isSchedule(times)) return this.schedule(field, times, options);
    return times.map((time, at) => this.years(`${field}[${at}]`, time));
  }

  /** A list that must be in order as it stands, since other lists go with it. */
  ascending(field: string, times: Times, options?: ListOptions): readonly number[] {
    const years = this.list(field, times, options);
    requireAscending(field, years, (time) => this.show(time));
    return years;
  }

  /** The date on which a time falls, if it is a whole number of days from `market.date`. */
  dateOf(years: number): string | undefined {
    const days = years * DAYS_PER_YEAR;
    return Math.abs(days - Math.round(days)) < SAME_DATE ? this.calendar?.dateAt(years).toString() : undefined;
  }

  /** For a message. */
  show(years: number): string {
    return this.dateOf(years) ?? brief(years, 9);
  }

  private yearsIn(field: string, text: string): number {
    const number = this.numberIn(field, text);
    if (number !== undefined) return number;
    const tenor = parseTenor(text);
    // A tenor far past the limit would run off the calendar.
    if (tenor && (!this.calendar || nominalYears(tenor) > LIMITS.maturity)) return nominalYears(tenor);
    const date = tenor ? this.calendar?.today.add(tenor) : parseDate(field, text);
    if (!date) refuse(field, `is ${shown(text)}, which is not a time. ${isPunctuated(text) ? PUNCTUATION : FORMS}`);
    return this.calendarFor(field, text).yearsTo(date);
  }

  /** A decimal or a fraction. */
  private numberIn(field: string, text: string): number | undefined {
    const [, top = text, bottom = "1"] = new RegExp(FRACTION).exec(text) ?? [];
    const [dividend, divisor] = [top, bottom].map(numberIn);
    if (typeof dividend !== "number" || typeof divisor !== "number") return undefined;
    if (MONTH_AND_YEAR.test(text) && (this.calendar || text.startsWith("0"))) {
      refuse(field, `is ${shown(text)}, which may be a month or a fraction. Write a whole date, or a decimal.`);
    }
    const years = dividend / divisor;
    return years >= 0 && years < Infinity ? years : refuse(field, `is ${shown(text)}. ${FORMS}`);
  }

  private calendarFor(field: string, text: string): Calendar {
    const mend = "Add the valuation date as market.date, or give years from today.";
    return this.calendar ?? refuse(field, `is ${shown(text)}, which needs market.date. ${mend}`);
  }

  private schedule(field: string, given: ScheduleSpec, options: ListOptions): readonly number[] {
    const { limit = LIMITS.dates, latest = Infinity, onStub } = options;
    const [from, to] = [this.years(`${field}.from`, given.from ?? 0), this.years(`${field}.to`, given.to)];
    if (to <= from)
      refuse(`${field}.to`, `is ${this.show(to)}, which is not after ${this.show(from)}. Give a later one.`);
    const { times, endsInStub } = this.scheduled(field, { from, to }, given.every, limit);
    if (times.length === 0) refuse(field, "has no business day in it. Give a later end.");
    if (times.length > limit) refuseLong(field, limit);
    if (endsInStub) onStub?.();
    return to <= latest + SAME_DATE ? [...new Set(times.map((time) => Math.min(time, latest)))] : times;
  }

  private scheduled(field: string, ends: Omit<Schedule, "every">, period: Time, limit: number): ScheduledTimes {
    const [place, text] = [`${field}.every`, String(period).trim()];
    if (BUSINESS_DAY.test(text)) {
      return { times: businessDays(this.calendarFor(place, text), ends.from, ends.to), endsInStub: false };
    }
    const every = parsePeriod(text) ?? this.numberIn(place, text);
    const years = typeof every === "object" ? nominalYears(every) : (every ?? 0);
    const mend = 'Give a tenor such as 3M or 1W, or "business day".';
    if (!every || !(years > 0 && years <= LIMITS.maturity)) refuse(place, `is ${shown(period)}. ${mend}`);
    // Counting first keeps a tiny period from filling the memory. Business days may merge up to a third of the dates.
    if (ends.to - ends.from > 2 * limit * years) refuseLong(field, limit);
    if (!this.calendar) return undatedTimes({ ...ends, every });
    const tenor = typeof every === "number" ? tenorOfYears(every) : every;
    if (!tenor) refuse(place, `is ${shown(period)}, which is no whole number of months or days. ${mend}`);
    return datedTimes(this.calendar, { ...ends, every: tenor });
  }
}

function refuseLong(field: string, limit: number): never {
  return refuse(field, `has more than the limit of ${limit} dates. Give a longer period.`);
}
