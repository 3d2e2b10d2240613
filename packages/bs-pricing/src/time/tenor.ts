import { plain } from "../input/suggest";
import { DAYS_PER_YEAR, SAME_DATE } from "./time";

/** A length of time in calendar units. */
export interface Tenor {
  readonly months: number;
  readonly days: number;
}

const PART = /(\d+(?:\.\d+)?)\s*(years?|months?|weeks?|days?|[ymwd])\s*/gi;
const UNITS: Readonly<Record<string, Tenor>> = {
  y: { months: 12, days: 0 },
  m: { months: 1, days: 0 },
  w: { months: 0, days: 7 },
  d: { months: 0, days: 1 },
};

/** Reads 6M, 2Y, 10D, 1W, 1Y6M or "3 months". `undefined` for any other text, and for a part of a month or of a day. */
export function parseTenor(text: string): Tenor | undefined {
  if (text === "" || text.replace(PART, "") !== "") return undefined;
  const parts = [...text.matchAll(PART)];
  const total = (key: keyof Tenor): number =>
    parts.reduce((sum, [, count, unit]) => sum + Number(count) * UNITS[unit[0].toLowerCase()][key], 0);
  const [months, days] = [total("months"), total("days")];
  return Number.isInteger(months) && Number.isInteger(days) ? { months, days } : undefined;
}

/** "Daily" is not among these, since it may or may not count weekends. */
const FREQUENCIES = { weekly: "1W", monthly: "1M", quarterly: "3M", semiannual: "6M", annual: "1Y", yearly: "1Y" };

/** A schedule's period: a tenor, or a word such as "quarterly". */
export function parsePeriod(text: string): Tenor | undefined {
  const word = plain(text).replace(/ally$/, "al");
  return parseTenor(Object.entries(FREQUENCIES).find(([name]) => name === word)?.[1] ?? text);
}

/** A tenor's length where there is no date to count from. */
export function nominalYears({ months, days }: Tenor): number {
  return months / 12 + days / DAYS_PER_YEAR;
}

/** The whole months, or else the whole days, that make so many years. */
export function tenorOfYears(years: number): Tenor | undefined {
  const tenors = [
    { months: Math.round(12 * years), days: 0 },
    { months: 0, days: Math.round(DAYS_PER_YEAR * years) },
  ];
  return tenors.find((tenor) => Math.abs(nominalYears(tenor) - years) < SAME_DATE);
}
