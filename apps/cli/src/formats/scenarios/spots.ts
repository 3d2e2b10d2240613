// A spot may be written as a price, as a move from today's (-10%), or as a share of today's (90%).
import { type NumberStyle, plainValue, readNumber } from "../csv/numbers";
import { cellText, digitsOf, isQuantity, tidyDecimal } from "../market/cells/cell";
import { unitInTitle } from "../market/cells/shares";
import { wordsOf } from "../market/table/roles";

export interface Assets {
  readonly names: readonly string[];
  /** Today's. */
  readonly spots: readonly number[];
}

/** How one column writes its spots. */
export interface Notation {
  /** What a number without a percent mark is. Under a header such as "ACME shock" nothing tells. */
  readonly bare: "price" | "percent" | "unknown";
  /** What a percentage without a sign is, if the header or the other cells show it. */
  readonly unsigned?: "move" | "share";
}

const MOVE = /\b(moves?|shocks?|shifts?|bumps?|change|chg|returns?|ret)\b/;
const PERCENT_MARK = /[%％]/;
/** Usual moves are under this many percent, and usual shares of the spot over it. */
const LARGEST_MOVE = 50;
/** The two readings of a cell such as 1,234 differ a thousandfold, so at most one is within this ratio of the spot. */
const FURTHEST = 30;

function isSigned(text: string): boolean {
  return /^[-+−－＋(]/.test(text);
}

function sizeOf(text: string, style: NumberStyle): number {
  return Math.abs(Number(readNumber(digitsOf(text), style, (value) => Math.abs(value) < 100 * FURTHEST)));
}

/** A spreadsheet saves +5% as 5%, so beside -10% that is a move. Among 90% and 110% it would be a share. */
function unsignedIn(percents: readonly string[], style: NumberStyle): Notation["unsigned"] {
  const sizes = percents.filter((text) => !isSigned(text)).map((text) => sizeOf(text, style));
  const signed = percents.filter(isSigned);
  if (signed.length === 0 && !sizes.includes(0)) {
    return 2 * sizes.filter((size) => size >= LARGEST_MOVE).length > sizes.length ? "share" : undefined;
  }
  return !signed.some((text) => text.startsWith("+")) && !sizes.some((size) => size >= LARGEST_MOVE)
    ? "move"
    : undefined;
}

/** The notation of each asset's column, from its title and its first cells. */
export function notationsOf(
  columns: readonly { readonly title: string; readonly cells: readonly string[] }[],
  { names }: Assets,
  style: NumberStyle,
): { notations: Notation[]; warnings: string[] } {
  const headed = columns.map(({ title, cells }, asset) => {
    const words = wordsOf(title).replace(wordsOf(names[asset]), "");
    const texts = cells.map(cellText).filter(isQuantity);
    const [unit, isMove] = [unitInTitle(words), MOVE.test(words)];
    const sizes = unit ? texts.filter((text) => !PERCENT_MARK.test(text)).map((text) => sizeOf(text, style)) : [];
    // A spreadsheet may save what it shows as 90% or -5% as 0.9 or -0.05, under the same header.
    const mayBeDecimals = sizes.length > 0 && sizes.every((size) => size < (isMove ? 1 : 2));
    const bare: Notation["bare"] =
      unit === "percent" && !mayBeDecimals ? "percent" : unit || isMove ? "unknown" : "price";
    return { bare, isMove, percents: texts.filter((text) => bare === "percent" || PERCENT_MARK.test(text)) };
  });
  const percents = headed.flatMap(({ isMove, percents }) => (isMove ? [] : percents));
  const unsigned = unsignedIn(percents, style);
  const example = percents.find((text) => !isSigned(text) && sizeOf(text, style) > 0);
  const meaning = unsigned === "move" ? "a move up from today's spot" : "that share of today's spot";
  return {
    notations: headed.map(({ bare, isMove }) => ({ bare, unsigned: isMove ? "move" : unsigned })),
    warnings: unsigned && example ? [`A percentage with no sign, such as "${example}", is read as ${meaning}.`] : [],
  };
}

/** Whether a cell gives its spot in terms of today's. */
export function isRelative(cell: string, { bare }: Notation): boolean {
  return bare !== "price" || PERCENT_MARK.test(cell);
}

/** Reads one asset's cells. A cell with no spot gives the rest of a sentence that says why. */
export function spotReader(today: number, notation: Notation, style: NumberStyle): (cell: string) => number | string {
  const isNear = (spot: number): boolean => spot >= today / FURTHEST && spot <= today * FURTHEST;
  const isUsual = (percent: number): boolean => Math.abs(percent) < 100 * Math.sqrt(FURTHEST);
  const ofToday = (percent: number): number => tidyDecimal((today * percent) / 100);

  function relative(cell: string): number | string {
    const text = cellText(cell);
    if (!isQuantity(text) || /bps?\)?$/i.test(text)) return readNumber(text, style);
    const percent = readNumber(digitsOf(text), style, isUsual);
    if (typeof percent === "string") return percent;
    if (percent === 0 && notation.unsigned !== "share") return today;
    if (notation.bare === "unknown" && !PERCENT_MARK.test(text)) {
      return `is "${text}", which under its header may be an amount, a decimal or a percentage. Write a move as -10%, or head a price with the asset's name alone`;
    }
    const meaning = isSigned(text) ? "move" : notation.unsigned;
    if (meaning) return ofToday(meaning === "move" ? 100 + percent : percent);
    return `is "${text}", which may be a move or a share of today's spot. Give every move its sign, as in +5% and -10%`;
  }

  /** The usual form, such as -2.5%, of which a file may hold millions. */
  function plainMove(cell: string): number | undefined {
    const percent = isSigned(cell) && (style.stated ?? style.shown) !== "," ? plainValue(cell.slice(0, -1)) : NaN;
    return isUsual(percent) ? ofToday(100 + percent) : undefined;
  }

  if (notation.bare !== "price") return relative;
  return (cell) => {
    if (cell.endsWith("%")) return plainMove(cell) ?? relative(cell);
    const value = readNumber(cell, style, isNear);
    return typeof value === "string" && PERCENT_MARK.test(cell) ? relative(cell) : value;
  };
}

/** What a spot that is far from today's may have been meant as. */
export function slipOfUnit(spot: number, today: number): string | undefined {
  const isAbout = (value: number, level: number): boolean => value >= level / 2 && value <= level * 2;
  if (isAbout(spot, today) || !Number.isFinite(spot)) return undefined;
  if (spot < 0 || isAbout(spot, 1) || isAbout(spot, 100) || (spot < 1 && today >= 5)) {
    return "If it is a move or a share of today's spot, write it as a move, such as -10%.";
  }
  const factor = [100, 1000].find((each) => isAbout(spot, today * each) || isAbout(spot, today / each));
  return factor
    ? `It is about ${factor} times off today's ${today}, so check its unit and its decimal mark.`
    : undefined;
}
