// Columns that change no price. Those that look as if they would are told apart.
import { wordsOf } from "../market/table/roles";

const INPUTS = [
  /\b(vols?|volatilit\w+|ivs?|ivol|impl(ied)?vol\w*|sigma)\b|σ/,
  /\b(div(idend)?s?|yields?|repo|borrow|rates?|interest|fx|quanto)\b|^(q|r|rf)$/,
  /\b(corr(el\w*)?|rho)\b|ρ/,
  /\b(strikes?|barriers?|coupons?|notional|payoff|maturity|expiry|weights?|quantity|qty|position)\b/,
  /\b(dates?|times?|horizon|days?|years?|as ?of)\b/,
];

/** Whether a user would expect a column with these words in its header to change a price, as a spot does. */
export function namesAnInput(words: string): boolean {
  return INPUTS.some((pattern) => pattern.test(words));
}

/** Whether a header is that of a row's label. */
export function isLabelTitle(title: string): boolean {
  return /^(|(scenario|scen|case|path|sim(ulation)?|run|row)( ?(id|name|no|number))?|id|name|label|index|no|unnamed 0)$/.test(
    wordsOf(title),
  );
}

/** The titles of some columns for a message: first those that look like inputs, then the others. */
export function splitByLook(
  titles: readonly string[],
  columns: readonly number[],
): [inputs: string[], others: string[]] {
  const named = (looksLikeInput: boolean): string[] =>
    columns
      .filter((at) => namesAnInput(wordsOf(titles[at] ?? "")) === looksLikeInput)
      .map((at) => titles[at] || `column ${at + 1}`);
  return [named(true), named(false)];
}
