// Between brackets a comma starts the next entry, even where it was meant as a thousands separator or a decimal mark.

/** Entries of a list that may be one number. */
export interface SplitNumber {
  readonly text: string;
  /** From the start of the list's text. */
  readonly offset: number;
  /**
   * `certain` if a part has leading zeros, as in 1,000. `likely` if other commas of the list have a space after them,
   * or two spots are of unlike sizes, as in 4,500. Otherwise `possible`, as in 100,100.
   */
  readonly odds: "certain" | "likely" | "possible";
}

const GROUPED = /^[-+]?[1-9]\d{0,2}(,\d\d)*(,\d{3})+(\.\d+)?$/;
const DECIMAL_COMMA = /^[-+]?(\d+|[1-9]\d{0,2}(\.\d{3})+),\d+%?$/;
const QUOTES_AND_COMMENTS = /"[^"]*"|'[^']*'|(#|\/\/).*|\/\*[^]*?\*\//g;
/** Numbers with nothing but a comma between them. */
const RUN = /(?<![\w.%+-])[-+]?\d[\d.]*%?(,[-+]?\d[\d.]*%?)+/g;

/** The thousands of a four-digit number are less than a tenth of the rest. Two spots side by side seldom are. */
const UNLIKE_SIZES = 10;

/** Sizes count only `inMarket`, whose spots set the number of assets. Any other list's length is checked. */
export function splitNumberIn(written: string, inMarket: boolean): SplitNumber | undefined {
  if (!/\d,\d/.test(written)) return undefined;
  const list = written.replace(QUOTES_AND_COMMENTS, (text) => (/^["']/.test(text) ? "x" : " ").repeat(text.length));
  const runs = [...list.matchAll(RUN)].map(({ 0: text, index: offset }) => ({ text, offset }));
  const certain = runs.find(({ text }) => /\d,0\d/.test(text));
  if (certain) return { ...certain, odds: "certain" };

  const isWhole = ({ text }: { text: string }): boolean => GROUPED.test(text) || DECIMAL_COMMA.test(text);
  // A long list without spaces may be wrapped, so a line break counts as a space only between whole numbers.
  if (/,\s+\S/.test(list) && runs.length > 0 && runs.every(isWhole)) return { ...runs[0], odds: "likely" };

  let possible: SplitNumber | undefined;
  for (const run of runs) {
    for (const { 1: whole, 2: rest, index } of run.text.matchAll(/(?<![\d.])(\d+),(?=([\d.]+%?))/g)) {
      const split = { text: `${whole},${rest}`, offset: run.offset + index };
      if (inMarket && GROUPED.test(split.text) && Number(rest) > UNLIKE_SIZES * Number(whole))
        return { ...split, odds: "likely" };
      if (isWhole(split)) possible ??= { ...split, odds: "possible" };
    }
  }
  return possible;
}

/** `inList` adds the mend for entries that are indeed several. */
export function commaFault(text: string, inList: boolean): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  const several = inList ? " If they are separate entries, put a space after each comma." : "";
  return `a comma splits ${shown}. Write a number with no thousands separators, and with a point, not a decimal comma.${several}`;
}

/** The number that a comma cuts just before an offset, as in `{ strike: 4,500 }`, and where it begins. */
export function numberCutAt(text: string, offset: number): { text: string; offset: number } | undefined {
  const reach = 40;
  const before = /\d[\d.,]*$/.exec(text.slice(Math.max(offset - reach, 0), offset))?.[0] ?? "";
  const whole = before + (/^\d[\d.]*(,\d[\d.]*)*%?/.exec(text.slice(offset, offset + reach))?.[0] ?? "");
  return /\d,0?$|\d,0\d*$/.test(before) && whole !== before
    ? { text: whole, offset: offset - before.length }
    : undefined;
}
