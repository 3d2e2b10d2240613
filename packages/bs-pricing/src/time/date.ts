import { CalendarDate } from "@internationalized/date";
import { refuse } from "../input/input-error";
import { listed, shown } from "../input/phrases";

type Reading = readonly [year: number, month: number, day: number];

const MONTHS = "january february march april may june july august september october november december".split(" ");

/** Spreadsheets and data frames write a date with the time of its midnight. */
const TIME_OF_DAY = /[T ]\s*\d{1,2}:\d\d.*$/i;
const MIDNIGHT = /^[T ]\s*0?0:00(:00(\.0+)?)?\s*(Z|UTC|\+00:?00)?$/i;
const WRITE = "Write a date as year-month-day, such as 2027-03-08.";

/**
 * The day that a text names, or `undefined` if it is not written like a date. A `CalendarDate` has no time zone.
 *
 * @throws InputError if it names no day, or either of two.
 */
export function parseDate(field: string, text: string): CalendarDate | undefined {
  const time = TIME_OF_DAY.exec(text)?.[0] ?? "";
  const readings = readingsOf(text.slice(0, text.length - time.length));
  if (!readings) return undefined;
  const complain = (fact: string): never => refuse(field, `is ${shown(text)}, which ${fact}`);
  if (time && !MIDNIGHT.test(time)) complain(`has a time of day. Give the date alone, as text. ${WRITE}`);
  if (readings.length === 0) complain(`has no year of four digits. ${WRITE}`);
  const dates = readings.flatMap((reading) => dateOf(reading) ?? []);
  const distinct = [...new Set(dates.map(String))];
  if (distinct.length === 0) complain(`does not exist. Check its day and month. ${WRITE}`);
  if (distinct.length > 1) complain(`reads two ways. Write ${listed(distinct, "or")}, whichever you mean.`);
  return dates[0];
}

/** Each order in which the parts may stand. Empty if the year is not plain to see. */
function readingsOf(text: string): Reading[] | undefined {
  const parts = text.toLowerCase().split(/[\s,./-]+/);
  if (parts.length !== 3) return undefined;
  const named = parts.findIndex((part) => monthNamed(part) > 0);
  if (!parts.every((part, at) => at === named || /^\d{1,4}(st|nd|rd|th)?$/.test(part))) return undefined;
  const [first, second, third] = parts.map((part) => monthNamed(part) || parseInt(part, 10));
  if (/^\d{4}$/.test(parts[0])) return named === 2 ? [[first, third, second]] : [[first, second, third]];
  if (!/^\d{4}$/.test(parts[2])) return [];
  const [dayFirst, monthFirst]: Reading[] = [
    [third, second, first],
    [third, first, second],
  ];
  return named === 0 ? [monthFirst] : named === 1 ? [dayFirst] : [dayFirst, monthFirst];
}

/** From 1, or 0 if the word is no English month or the start of one. */
function monthNamed(word: string): number {
  return word.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(word)) + 1;
}

/** The library would take the nearest day in place of one that does not exist. */
function dateOf([year, month, day]: Reading): CalendarDate | undefined {
  const date = new CalendarDate(year, month, day);
  return date.year === year && date.month === month && date.day === day ? date : undefined;
}

/** @throws InputError unless the text is a date. */
export function requireDate(field: string, text: string): CalendarDate {
  return parseDate(field, text) ?? refuse(field, `is ${shown(text)}, which is not a date. ${WRITE}`);
}
