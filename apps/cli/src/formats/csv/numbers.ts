import type { DecimalMark } from "../../options/flags";
import { PLAIN_NUMBER } from "../../options/plain-number";

/** What may stand round a number: spaces, quotes, a currency, or the marks that make a spreadsheet keep it as text. */
const WRAPPING = /^(?:[\s'"=\p{Sc}\p{Cf}]|USD|EUR|GBP|CHF|JPY)+|(?:[\s"\p{Sc}\p{Cf}]|USD|EUR|GBP|CHF|JPY){1,12}$/gu;
const LONGEST_NUMBER = 64;

/** Digits in groups, such as 1,234,567 or 12,34,567, with one separator that is not the decimal mark. */
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^[+-]?[1-9]\d{0,2}([,\s'’])(?:\d{2,3}\1)*\d{3}(?=\.|$)/,
  ",": /^[+-]?[1-9]\d{0,2}([.\s'’])(?:\d{2,3}\1)*\d{3}(?=,|$)/,
};

/** Whole numbers of this many digits, and powers of ten up to them, are exact, so their quotient is rounded correctly. */
const EXACT_DIGITS = 15;
const [ZERO, POINT] = ["0".charCodeAt(0), ".".charCodeAt(0)];

/** The value of a number as programs write it, or NaN. The loop reads short decimals far faster than `Number` does. */
export function plainValue(cell: string): number {
  let digits = 0;
  let whole = 0;
  let divisor = 0;
  let at = 0;
  for (; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits++;
      whole = 10 * whole + (code - ZERO);
      divisor *= 10;
    } else if (code === POINT && divisor === 0) divisor = 1;
    else break;
  }
  if (at === cell.length && digits > 0 && digits <= EXACT_DIGITS) return whole / (divisor || 1);
  return PLAIN_NUMBER.test(cell) ? Number(cell) : NaN;
}

function withAsciiDigits(text: string): string {
  return text.replace(/[０-９．，－]/g, (wide) => wide.normalize("NFKC")).replace("−", "-");
}

/** A cell's value if its decimal mark is `mark`, or NaN if it cannot be read that way. */
function valueWith(cell: string, mark: DecimalMark): number {
  const quick = plainValue(mark === "." ? cell : cell.includes(".") ? "" : cell.replace(",", "."));
  if (!Number.isNaN(quick)) return quick;
  const bare = cell.length > LONGEST_NUMBER ? cell.trim() : withAsciiDigits(cell.replace(WRAPPING, ""));
  const text = bare.replace(GROUPED[mark], (digits, separator: string) => digits.replaceAll(separator, ""));
  if (mark === "," && text.includes(".")) return NaN;
  return plainValue(text.replace(mark, "."));
}

let currencies: ReadonlySet<string> | undefined;

export function isCurrency(word: string): boolean {
  return (currencies ??= new Set(Intl.supportedValuesOf("currency"))).has(word.toUpperCase());
}

export function isNumeric(cell: string): boolean {
  return !Number.isNaN(valueWith(cell, ".")) || !Number.isNaN(valueWith(cell, ","));
}

/** The decimal mark that the cells show, if some show one and none shows the other. */
export function markShownBy(cells: readonly string[]): DecimalMark | undefined {
  const needs = (mark: DecimalMark, other: DecimalMark): boolean =>
    cells.some((cell) => Number.isNaN(valueWith(cell, other)) && !Number.isNaN(valueWith(cell, mark)));
  const [point, comma] = [needs(".", ","), needs(",", ".")];
  return point === comma ? undefined : point ? "." : ",";
}

export interface NumberStyle {
  /** The user's word, which rules out the other mark. */
  readonly stated?: DecimalMark;
  /** What the file's first rows show, which settles a cell such as 1.234. */
  readonly shown?: DecimalMark;
  readonly delimiter: string;
  /** How the user states the mark. @defaultValue the option `--decimal` */
  readonly setting?: { readonly name: string; readonly mend: string };
}

const DECIMAL_OPTION = { name: "--decimal", mend: "Pass --decimal point or --decimal comma" };

/**
 * A cell's number, or else the rest of a sentence that says why it has none. Where only the decimal mark is in doubt
 * the two readings differ a thousandfold, so `plausible` can often choose.
 */
export function readNumber(cell: string, style: NumberStyle, plausible?: (value: number) => boolean): number | string {
  const mark = style.stated ?? style.shown;
  const value = valueWith(cell, mark ?? ".");
  if (mark && !Number.isNaN(value)) return value;
  if (style.delimiter === "," && !mark && !Number.isNaN(value) && !cell.includes(",")) return value;

  const other = valueWith(cell, mark === "," ? "." : ",");
  const readings = [...new Set([value, other])].filter((reading) => !Number.isNaN(reading));
  const quoted = `"${cell.trim()}"`;
  if (readings.length === 0) return cell.trim() === "" ? "is empty" : `is ${quoted}, which is not a number`;
  const { name, mend } = style.setting ?? DECIMAL_OPTION;
  if (style.stated) return `is ${quoted}, which does not have the decimal mark given by ${name}`;
  const likely = readings.length > 1 && plausible ? readings.filter(plausible) : readings;
  if (likely.length === 1) return likely[0];
  return `is ${quoted}, which may mean ${value} or ${other}. ${mend}`;
}
