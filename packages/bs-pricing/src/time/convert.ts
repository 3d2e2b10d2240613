import { read } from "../input/read";
import { time } from "./fields";
import type { Time } from "./time";
import { type Dated, Timeline } from "./timeline";

/**
 * Any form of a time as years from the market's date. `field` names it in an error.
 *
 * @throws InputError if it is no time, is a date where the market has none, or has passed.
 * @example
 * yearsFromToday("2025-06-09", { date: "2025-03-12" }); // 89 / 365
 */
export function yearsFromToday(given: Time, market: Dated, field = "time"): number {
  return new Timeline(market).yearsAhead(field, read(time(), given, field), "Give that date or a later one.");
}

/**
 * The ISO date that is so many years from the market's date. `undefined` if the market has none, or the time is no
 * whole number of days.
 *
 * @example
 * dateOfTime(89 / 365, { date: "2025-03-12" }); // "2025-06-09"
 */
export function dateOfTime(years: number, market: Dated): string | undefined {
  return new Timeline(market).dateOf(years);
}
