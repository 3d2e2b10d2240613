import { isQuantity } from "../cells/cell";
import { isDeltaText, isStrikeText } from "../cells/strikes";
import { isTimeText } from "../cells/times";
import type { Holds } from "../reference";

/** What a header says that its column holds. A `quote` may be of anything, and what is `foreign` is never read. */
export type Role = Holds | "asset" | "curve" | "time" | "strike" | "quote" | "foreign";

/** The first that matches a header's words counts. Of two columns with one role, the earlier pattern wins. */
const PATTERNS: readonly (readonly [Role, RegExp])[] = [
  ["asset", /^(bbg |bloomberg )?(ticker|symbol|ric|asset|underl(ying|ier)|stock|security)s?( (name|id|code|symbol))?$/],
  ["asset", /^(name|code|isin|company)$/],
  ["curve", /^(currency|ccy|curve( name| id)?)$/],
  [
    "foreign",
    /\b(pay|payment|payable|record|declar\w*|announce\w*|as ?of|valuation|trade|start|settle\w*)\b.*\bdate\b|^(as ?of|payable)$/,
  ],
  ["foreign", /\b(forward|fwd|par|swap) (rate|vol|volatility|yield|points)s?\b|\b(variance|normal vol)\b/],
  ["localVol", /\b(local ?vol|lv\b)/],
  ["discountFactors", /\b(dfs?|disc(ount)? ?factors?|zcb)\b|^discounts?$/],
  ["yield", /\b(yields?|yld)\b|^q$/],
  ["implied", /\b(vols?|volatilit\w+|ivs?|ivol|impl(ied)?vol\w*|sigma)\b|^(implied|σ)( %)?$/],
  ["zeroRates", /\b(rates?|zeros?|zerorates?)\b|^r( %)?$/],
  ["time", /\bex ?(div(idend)? ?)?(date|day|dt)\b|^ex( div(idend)?)?$/],
  ["time", /\b(expir\w*|exp|maturit\w+|mat)\b/],
  ["time", /\b(tenors?|terms?|times?|pillars?|years?|yrs?|yearfrac\w*|months?|days|ttm|tte|period)\b|^t$/],
  ["time", /\bdates?\b|^dte$/],
  ["strike", /^(strikes?( price)?|k)$/],
  ["strike", /\b(strikes?|moneyness|delta|k s|k f|of spot)\b|^k %$/],
  ["forwards", /\b(forwards?|fwds?|futures?)\b|^f$/],
  ["cash", /\b(amounts?|amt|cash|dividends?|divs?|dps)\b/],
  ["foreign", /\b(prices?|premiums?)\b/],
  ["quote", /^(mid|value|quote|last|close|level)s?( %)?$/],
];

/** What may stand round the time or the strike that heads a column, as in "K=100" or "3M vol". */
const DECORATION = /^(k|t|strike|expiry|vol|iv)\s*[=:_ ]\s*|[\s_]+(vol|iv)$/gi;

/** In lower case, with single spaces for whatever parts them. */
export function wordsOf(text: string): string {
  const parted = text
    .normalize("NFKC")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replaceAll("%", " % ");
  return parted
    .toLowerCase()
    .replace(/[^\p{L}\d%]+/gu, " ")
    .trim();
}

export function roleOf(words: string): { readonly role?: Role; readonly rank: number } {
  const rank = PATTERNS.findIndex(([, pattern]) => pattern.test(words));
  return { role: PATTERNS[rank]?.[0], rank };
}

export function undecorated(text: string): string {
  const bare = text.replace(DECORATION, "");
  return isLabel(bare) ? bare : text;
}

/** Whether a cell is a number, a time or a strike, rather than a word. */
export function isLabel(text: string): boolean {
  return isQuantity(text) || isTimeText(text) || isStrikeText(text) || isDeltaText(text);
}
