import { InputError, LIMITS, type Time, yearsFromToday } from "@fullgrid/bs-pricing";
import { settleBy } from "../reference";
import { type Cell, hasValue, isQuantity, quoted, type Reading, readQuantity, refuseAt } from "./cell";
import { dateReader, daysBetween, isDate, isDateText, isoDate } from "./dates";

export interface Pillar {
  /** For the spec. Dates and tenors stay so, and the library turns them into years. */
  readonly time: Time;
  /** Negative if it has passed. */
  readonly years: number;
}

/** Cells that run along one side of a table. */
export interface Axis {
  /** The words that head them. */
  readonly title: string;
  readonly cells: readonly Cell[];
  /** Other assets' cells, which show how the file writes things. */
  readonly peers: readonly Cell[];
}

const DAYS_PER_YEAR = 365;
/** The money market's names, as days from today. */
const SHORT_TENORS: Readonly<Record<string, string>> = {
  on: "1D",
  overnight: "1D",
  tn: "2D",
  sn: "3D",
  sw: "1W",
  today: "0D",
};
const TENOR_PART = /(\d+(?:[.,]\d+)?)[\s-]*(y(?:ea)?rs?|y|months?|mths?|mos?|m|w(?:ee)?ks?|w|days?|d)\.?\s*/gi;
const FRACTION = /^\d+\s*\/\s*\d+$/;

function tenorIn(text: string): string | undefined {
  const word = text.replace("/", "").toLowerCase();
  if (Object.hasOwn(SHORT_TENORS, word)) return SHORT_TENORS[word];
  if (text === "" || text.replace(TENOR_PART, "") !== "") return undefined;
  return text.replace(TENOR_PART, (_, count: string, unit: string) => count.replace(",", ".") + unit[0].toUpperCase());
}

/** Whether a cell is a time, and could be nothing else. */
export function isTimeText(text: string): boolean {
  return !isQuantity(text) && (tenorIn(text) !== undefined || FRACTION.test(text) || isDateText(text));
}

/** Whole numbers that end beyond `longest` look like days, and 3, 6 and 12 like months. */
function unitOf(
  { title, cells, peers }: Axis,
  reading: Reading,
  longest: number,
): "years" | "months" | "weeks" | "days" {
  if (reading.reference.timeUnit) return reading.reference.timeUnit;
  const isBare = ({ text }: Cell): boolean => isQuantity(text) && !isDate(text);
  const own = cells.findLast(isBare);
  if (own && /\b(business|trading|working|bus) days?\b/.test(title)) {
    refuseAt(own, "business days are not read as times. Give dates, calendar days or years.");
  }
  if (/\b(years?|yrs?|y)\b/.test(title)) return "years";
  if (/\b(weeks?|wks?)\b/.test(title)) return "weeks";
  if (/\b(days?|dte|d)\b/.test(title)) return "days";
  if (/\b(months?|mths?|m)\b/.test(title)) return "months";
  const counts = [...cells, ...peers]
    .filter(isBare)
    .map(({ text }) => (/^\d+([.,]0)?$/.test(text) ? parseInt(text) : NaN));
  if (!own || counts.some(Number.isNaN)) return "years";
  const most = counts.reduce((a, b) => Math.max(a, b));
  if (most <= longest && !(most >= 12 && counts.every((count) => count <= 2 || count % 3 === 0))) return "years";
  const mend = reading.mends?.timeUnit ?? settleBy("timeUnit", "years", "months", "days");
  return refuseAt(own, `the times are whole numbers up to ${most}, which may count years, months or days. ${mend}`);
}

function countedTime(cell: Cell, unit: ReturnType<typeof unitOf>, { style }: Reading): Time {
  const { value, unit: mark } = readQuantity(cell, style, unit === "days" ? Infinity : LIMITS.maturity);
  if (mark) refuseAt(cell, `${quoted(cell)} is not a time. Give years, a date or a tenor.`);
  if (unit === "years") return value;
  if (unit === "weeks") return (7 * value) / DAYS_PER_YEAR;
  if (unit === "days") return value / DAYS_PER_YEAR;
  return Number.isInteger(value) ? `${value}M` : value / 12;
}

/** The time in each cell. `longest` is the most years that such a file usually covers. */
export function readTimes(axis: Axis, reading: Reading, longest: number): Pillar[] {
  const { date } = reading;
  const unit = unitOf(axis, reading, longest);
  const dateIn = dateReader(axis.cells, axis.peers, reading);
  const today = date === undefined ? undefined : isoDate(date, "market.date");

  function pillarIn(cell: Cell): Pillar {
    if (!hasValue(cell)) refuseAt(cell, "a value has no time. Give each row its own.");
    const { text } = cell;
    const day = isDate(text) ? dateIn(cell) : undefined;
    if (day && today) return { time: day, years: daysBetween(today, day) / DAYS_PER_YEAR };
    const time = day ?? (isQuantity(text) ? countedTime(cell, unit, reading) : (tenorIn(text) ?? text));
    try {
      return { time, years: yearsFromToday(time, { date }, "the time") };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return refuseAt(cell, error.message);
    }
  }

  // One quote a row repeats each expiry many times.
  const known = new Map<string, Pillar>();
  return axis.cells.map((cell) => {
    const pillar = known.get(cell.text) ?? pillarIn(cell);
    known.set(cell.text, pillar);
    return pillar;
  });
}
