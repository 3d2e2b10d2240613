import { type CalendarDate, getDayOfWeek } from "@internationalized/date";
import { DAYS_PER_YEAR } from "./time";

/** Counts days from the valuation date, and knows which are business days. */
export class Calendar {
  private readonly holidays: ReadonlySet<string>;

  /** `holidays` are ISO dates. */
  constructor(
    readonly today: CalendarDate,
    holidays: readonly string[] = [],
  ) {
    this.holidays = new Set(holidays);
  }

  /** Negative for a date that has passed. */
  yearsTo(date: CalendarDate): number {
    const { calendar } = this.today;
    return (calendar.toJulianDay(date) - calendar.toJulianDay(this.today)) / DAYS_PER_YEAR;
  }

  /** The day nearest to a time. */
  dateAt(years: number): CalendarDate {
    return this.today.add({ days: Math.round(years * DAYS_PER_YEAR) });
  }

  isBusinessDay(date: CalendarDate): boolean {
    return getDayOfWeek(date, "en", "mon") < 5 && !this.holidays.has(date.toString());
  }

  /** Modified following: the next business day, or the one before if that would leave the month. */
  adjusted(date: CalendarDate): CalendarDate {
    const following = this.businessDayFrom(date, 1);
    return following.month === date.month ? following : this.businessDayFrom(date, -1);
  }

  private businessDayFrom(date: CalendarDate, days: 1 | -1): CalendarDate {
    let day = date;
    while (!this.isBusinessDay(day)) day = day.add({ days });
    return day;
  }
}
