// A table of vols with times along one side and strikes along the other.
import { type Cell, hasValue, isQuantity, quoted, readQuantity, refuseAt } from "../cells/cell";
import { isDate } from "../cells/dates";
import { isDeltaText, isStrikeText } from "../cells/strikes";
import { type Axis, isTimeText } from "../cells/times";
import { settleBy } from "../reference";
import type { Column } from "./columns";
import type { TableReading } from "./reading";
import { roleOf, wordsOf } from "./roles";
import { holdsLabels, isAxis, likeliest, warnOfUnused } from "./series";

/** One entry for each quote, in all three. */
export interface Quotes {
  readonly times: Axis;
  readonly strikes: Axis;
  readonly values: Axis;
}

/** Bare numbers up to this may be years. Few options are longer. */
const LONGEST_EXPIRY = 30;
/** Strikes come within this ratio of the money, be it the spot, 100 or 1. */
const NEAR_THE_MONEY = 1.5;

/** What the labels along one side could be. */
function sensesOf(cells: readonly Cell[], { style, asset }: TableReading): { times: boolean; strikes: boolean } {
  if (cells.some(({ text }) => isStrikeText(text) || isDeltaText(text))) return { times: false, strikes: true };
  if (cells.some(({ text }) => isTimeText(text))) return { times: true, strikes: false };
  const numbers = cells
    .filter(({ text }) => isQuantity(text))
    .map((cell) => readQuantity(cell, { ...style, shown: style.shown ?? "." }).value);
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  const isNear = (money: number): boolean => least <= NEAR_THE_MONEY * money && most >= money / NEAR_THE_MONEY;
  return {
    times: most <= LONGEST_EXPIRY || (cells.every(({ text }) => isDate(text)) && !isNear(asset?.spot ?? 1)),
    strikes: [asset?.spot ?? 1, 100, 1].some(isNear),
  };
}

/** The words of the corner for the first column and for the header, as in "Strike \ Expiry". */
function cornerTitles({ cell }: Column): [down: string, across: string] {
  const parts = cell.text.split(/\\|\/(?![sf]\b)|\s(?:x|vs\.?|by)\s/i).map(wordsOf);
  return [parts[0], parts.slice(1).join(" ")];
}

function rowsAreTimes(side: Column, top: readonly Cell[], reading: TableReading): boolean {
  if (reading.reference.rows) return reading.reference.rows === "times";
  const labels = side.cells.filter(hasValue);
  const [down, across] = [sensesOf(labels, reading), sensesOf(top, reading)];
  const [asTimes, asStrikes] = [down.times && across.strikes, down.strikes && across.times];
  if (asTimes !== asStrikes) return asTimes;
  const isTimed = (cells: readonly Cell[]): boolean => cells.some(({ text }) => isTimeText(text));
  if (isTimed(labels) && isTimed(top)) {
    refuseAt(
      top[0],
      `both ${quoted(top[0])} across and ${quoted(labels[0])} down look like times. Give strikes along one side, as prices or as percentages of the spot.`,
    );
  }
  if (isTimed(labels) || isTimed(top)) return isTimed(labels);
  if (down.times !== across.times) return down.times;
  // "Strike / Expiry" is written for either way round.
  const { role } = /[^\\]\/(?![sf]\b)/i.test(side.cell.text) ? { role: undefined } : roleOf(cornerTitles(side)[0]);
  if (role === "time" || role === "strike") return role === "time";
  const readings = `${quoted(labels[0])} below may be a time and ${quoted(top[0])} beside it a strike, or the other way round`;
  return refuseAt(side.cell, `${readings}. ${settleBy("rows", "times", "strikes")}`);
}

/** The quotes of a grid, or `undefined` if the columns are not one. */
export function gridIn(columns: readonly Column[], reading: TableReading): Quotes | undefined {
  const axis = columns.filter(isAxis);
  const others = columns.filter((column) => !isAxis(column) && holdsLabels(column));
  const side = likeliest(others, "time") ?? likeliest(others, "strike") ?? others.at(0);
  if (axis.length === 0 || !side || columns.some(({ chosen }) => chosen)) return undefined;
  if (axis.length === 1 && likeliest(columns, "strike") && likeliest(columns, "time")) return undefined;
  const stray = columns
    .slice(columns.indexOf(axis[0]), columns.indexOf(axis[axis.length - 1]))
    .find((column) => !isAxis(column) && column.cells.some(hasValue));
  if (stray)
    refuseAt(
      stray.cell,
      `${quoted(stray.cell)} is neither a time nor a strike, as the headers beside it are. Correct it.`,
    );
  warnOfUnused(columns, [...axis, side], reading);

  const byRow = rowsAreTimes(
    side,
    axis.map(({ cell }) => cell),
    reading,
  );
  const quotes = axis
    .flatMap(({ cell, cells }) => cells.map((value, row) => ({ value, down: side.cells[row], across: cell })))
    .filter(({ value }) => hasValue(value));
  const parts = cornerTitles(side);
  const titleOf = (role: string): string => parts.find((words) => roleOf(words).role === role) ?? "";
  const down = { cells: quotes.map((quote) => quote.down), peers: side.peers };
  const across = { cells: quotes.map((quote) => quote.across), peers: axis.map(({ cell }) => cell) };
  const rest = parts.filter((words) => !/time|strike/.test(roleOf(words).role ?? "")).join(" ");
  return {
    times: { ...(byRow ? down : across), title: titleOf("time") },
    strikes: { ...(byRow ? across : down), title: titleOf("strike") },
    values: { cells: quotes.map(({ value }) => value), peers: [], title: rest },
  };
}
