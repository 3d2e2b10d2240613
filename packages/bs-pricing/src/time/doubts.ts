import { isSchedule, type Time, type Times } from "./time";

/** Few contracts run for longer, and from 12 a number is a likely count of months or days. */
const USUAL_YEARS = 11;

/** No market's first pillar is so many years off, but a week is a common one. */
const FIRST_IN_DAYS = 7;

/** A warning for a bare number of years that more likely counts days or months. */
export function doubtYears(field: string, time: Time | undefined): string[] {
  if (typeof time !== "number" || time <= USUAL_YEARS || !Number.isInteger(time)) return [];
  return [`${field} is ${time}, which is read as years. Write ${time}D for days, ${time}M for months, or ${time}Y.`];
}

/** The same for a market's pillars, which may well reach 30 years. Months show as 1, 3, 6, 12. */
export function doubtPillars(field: string, times: Times): string[] {
  if (isSchedule(times)) return [];
  const counts = times.filter((time) => time !== 0);
  if (!counts.every((time) => typeof time === "number") || !counts.every(Number.isInteger)) return [];
  const areMonths = counts.includes(12) && counts.every((count) => count < 3 || count % 3 === 0);
  const areDays = counts.length > 1 && counts[0] >= FIRST_IN_DAYS;
  return areMonths || areDays ? doubtYears(`The last of ${field}`, counts.at(-1)) : [];
}
