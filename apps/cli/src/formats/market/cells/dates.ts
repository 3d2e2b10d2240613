import { dateOfTime, InputError, yearsFromToday } from "@fullgrid/bs-pricing";
import { settleBy } from "../reference";
import { type Cell, placeOf, quoted, type Reading, refuseAt } from "./cell";

/** Day and month in either order, the year, and any time of day. */
const NUMERIC = /^(\d\d?)([./-]) ?(\d\d?)\2 ?(\d{4}|\d\d)(\s.*)?$/;
/** Such as 19-Mar-27, as Excel writes a date, and 19MAR2027. */
const DAY_AND_NAME = /^(\d\d?)[\s./-]?([a-z]{3,9})\.?[\s./-]?(\d{4}|\d\d)$/i;
const COMPACT = /^((?:19|20)\d\d)([01]\d)([0-3]\d)$/;
/** Excel's count of days, from 1982 to 2119. */
const SERIAL = /^[3-7]\d{4}$/;
const ANY_OTHER = /^(?=.*\b\d{4}\b)\w+[\s,./-]+\w+[\s,./-]+\w+/;
const EXCEL_EPOCH = Date.UTC(1899, 11, 30);
const DAY = 86_400_000;
const MONTHS = 12;

/** Whether text that is no number is written like a date. */
export function isDateText(text: string): boolean {
  const isWordy = /[a-z]{3}/i.test(text.replace(/\b(jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec|utc)[a-z]*/i, ""));
  return NUMERIC.test(text) || DAY_AND_NAME.test(text) || (ANY_OTHER.test(text) && !isWordy);
}

export function isDate(text: string): boolean {
  return isDateText(text) || COMPACT.test(text) || SERIAL.test(text);
}

/** The library's reading of a date. It takes none that has passed, so it counts from the start of the date's year. */
export function isoDate(text: string, field: string): string {
  const start = { date: `${/\d{4}/.exec(text)?.[0] ?? 2000}-01-01` };
  return dateOfTime(yearsFromToday(text, start, field), start) ?? text;
}

export function daysBetween(from: string, to: string): number {
  return (Date.parse(to) - Date.parse(from)) / DAY;
}

/** Whether the day stands first in dates such as 03/04/2027. One date that can be read only one way settles all. */
function isDayFirst(cells: readonly Cell[], peers: readonly Cell[], { reference, mends }: Reading): boolean {
  if (reference.dateOrder) return reference.dateOrder === "day-first";
  const partsOf = ({ text }: Cell): number[] => [1, 3].map((at) => Number(NUMERIC.exec(text)?.[at] ?? 0));
  const [dayFirst, monthFirst] = [0, 1].map((at) => [...cells, ...peers].find((cell) => partsOf(cell)[at] > MONTHS));
  if (dayFirst && monthFirst && dayFirst !== monthFirst) {
    const other = `${quoted(dayFirst)} at ${placeOf(dayFirst)} has the day first`;
    refuseAt(monthFirst, `${quoted(monthFirst)} has the month first, but ${other}. Write them as year-month-day.`);
  }
  const doubtful = cells.find((cell) => partsOf(cell)[0] !== partsOf(cell)[1]);
  if (dayFirst || monthFirst || !doubtful) return !monthFirst;
  const [first, second] = partsOf(doubtful);
  const readings = `day ${first} of month ${second}, or day ${second} of month ${first}`;
  const mend = mends?.dateOrder ?? settleBy("dateOrder", "day-first", "month-first");
  return refuseAt(doubtful, `${quoted(doubtful)} may be ${readings}, and no other date settles it. ${mend}`);
}

/** In a form that the library reads, and whether the year had to be inferred. */
function spelledOut(text: string, dayFirst: boolean): [date: string, inferred: boolean] {
  const whole = (year: string): string => year.padStart(4, "20");
  const [numeric, named] = [NUMERIC.exec(text), DAY_AND_NAME.exec(text)];
  if (numeric) {
    const [, first, , second, year, time = ""] = numeric;
    return [`${whole(year)}-${dayFirst ? `${second}-${first}` : `${first}-${second}`}${time}`, year.length < 4];
  }
  if (named) return [`${named[1]} ${named[2]} ${whole(named[3])}`, named[3].length < 4];
  if (SERIAL.test(text)) return [new Date(EXCEL_EPOCH + Number(text) * DAY).toISOString().slice(0, 10), true];
  return [text.replace(COMPACT, "$1-$2-$3"), false];
}

/** Reads the dates of one column, as ISO dates. `peers` are other assets' cells in it. */
export function dateReader(cells: readonly Cell[], peers: readonly Cell[], reading: Reading): (cell: Cell) => string {
  const dayFirst = isDayFirst(cells, peers, reading);
  let warned = false;
  return (cell) => {
    const [text, inferred] = spelledOut(cell.text, dayFirst);
    try {
      const date = isoDate(text, "the date");
      if (inferred && !warned) reading.warn(`${placeOf(cell)}: ${quoted(cell)} is read as ${date}, and others alike.`);
      warned ||= inferred;
      return date;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return refuseAt(cell, error.message.replace(`"${text}"`, quoted(cell)));
    }
  };
}
