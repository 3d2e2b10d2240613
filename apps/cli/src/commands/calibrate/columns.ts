// What each column of a file of quotes holds, by its header.
import { InputError } from "@fullgrid/bs-pricing";
import { isCurrency } from "../../formats/csv/numbers";
import { type CsvRecord, isFilled } from "../../formats/csv/records";
import { isQuantity } from "../../formats/market/cells/cell";
import { textsOf } from "../../formats/market/sheet";
import { withUnits } from "../../formats/market/table/header";
import { wordsOf } from "../../formats/market/table/roles";
import { doubtfulNamings, Likeness, namedColumns, namerOf, refuseRivals } from "../../formats/scenarios/names";
import { splitByLook } from "../../formats/scenarios/unused";

/** The columns from which one price is made. */
export interface PriceColumns {
  /** Set in a chain, which has calls and puts side by side. */
  readonly type?: "call" | "put";
  readonly price?: number;
  readonly bidAndAsk?: readonly [number, number];
  /** The last trade, which counts only where there is nothing better. */
  readonly last?: number;
}

export interface Columns {
  readonly header: CsvRecord;
  readonly prices: readonly PriceColumns[];
  readonly strike?: number;
  readonly maturity?: number;
  /** Those that say call or put, or the kind of exercise, or both. */
  readonly kinds: readonly number[];
  readonly label?: number;
  readonly spotList?: number;
  readonly spots: readonly (number | undefined)[];
  readonly warnings: readonly string[];
}

/** Each field's headers, without their units. Of two columns for one field, the earlier pattern wins. */
const HEADERS = {
  price: [
    /^price$/,
    /^quote$/,
    /^prem(ium)?$/,
    /^(px )?mid( ?(price|px|quote|market|point))?$/,
    /^(option|market|mkt|quoted?|observed|target) ?(price|premium|px|quote|mid)$/,
  ],
  bid: [/^(px |best )?bid( ?(price|px))?$/],
  ask: [/^(px |best )?(ask|offer)( ?(price|px))?$/],
  last: [
    /^(px|mark|(market |option )?value|pv|npv)( price)?$/,
    /^(px )?settle(ment)?( ?price)?$/,
    /^(px )?(last|close|closing|ltp)( ?price)?$/,
  ],
  strike: [/^strike$/, /^k$/, /^(strike|strk|exercise) ?(price|px|level|k)$|^(strk|strikes|moneyness)$/],
  maturity: [
    /^maturity$/,
    /^expiry$/,
    /^t$/,
    /^maturity ?date$/,
    /^expiry ?date$/,
    /^tenor$/,
    /^(expiration|expires|exp|mat)( ?(date|dt))?$/,
    /^((time )?to (maturity|expiry|expiration|exp)|ttm|tte|dte|term|tau|time|maturity t|)$/,
  ],
  type: [
    /^type$/,
    /^opt(ion)? ?type$/,
    /^(call ?(or )?put|put ?(or )?call|c ?p|p ?c)( (flag|type|ind(icator)?))?$|^(right|kind)$/,
  ],
  exercise: [/^(exercise|ex|option) ?style$|^exercise( ?type)?$|^style$/],
  label: [
    /^id$/,
    /^label$/,
    /^name$/,
    /^(quote|option|contract|trade|deal|instrument) ?(id|name|symbol|ref)$|^(ref|reference|isin)$/,
  ],
  spotList: [/^spots$/],
};
type Field = keyof typeof HEADERS;

const UNITS =
  /\b(in )?(years?|yrs?|months?|weeks?|((calendar|business|trading) )?days?|gbx|pct|percent|bps?)\b|(in )?%( of \w+)?/g;
const TIME_UNIT = /^(years?|yrs?|months?|weeks?|days?)$/;
const SIDE = /^(call|put)s? ?|( (call|put)s?)$/;
const RENAME = "Rename all but one.";

/** A header's words without what stands in brackets, and without units. */
function essenceOf(title: string): string | undefined {
  const words = wordsOf(title.replace(/(?<!^)[([][^()[\]]*[)\]]/g, ""));
  const essence = words
    .replace(UNITS, "")
    .split(" ")
    .filter((word) => word !== "" && !isCurrency(word))
    .join(" ");
  // "Days" alone is a maturity, and "USD" alone is nothing.
  return essence !== "" || TIME_UNIT.test(words) ? essence : undefined;
}

function fieldOf(essence: string | undefined): { field: Field; rank: number } | undefined {
  if (essence === undefined) return undefined;
  for (const [field, patterns] of Object.entries(HEADERS)) {
    const rank = patterns.findIndex((pattern) => pattern.test(essence));
    if (rank >= 0) return { field: field as Field, rank };
  }
  return undefined;
}

interface Heading {
  readonly column: number;
  readonly field: Field;
  readonly rank: number;
  readonly type?: "call" | "put";
}

function isPrice({ field }: Pick<Heading, "field">): boolean {
  return /^(price|bid|ask|last)$/.test(field);
}

function headingsOf(header: CsvRecord, names: readonly string[]): Heading[] {
  const namer = namerOf(names);
  return textsOf(header).flatMap((title, column): Heading[] => {
    // An asset may well be called K or T.
    if ((namer(title)?.likeness ?? Infinity) <= Likeness.respelt) return [];
    const essence = essenceOf(title);
    const side = /\b(call|put)s?\b/.exec(wordsOf(title))?.[1];
    const type = side === "call" || side === "put" ? side : undefined;
    const found = fieldOf(essence) ?? (type && fieldOf(essence?.replace(SIDE, "") || "price"));
    return found ? [{ ...found, column, ...(isPrice(found) && { type }) }] : [];
  });
}

/** Of the rows above the numbers that have a price, that with the most fields. A title may be "Price, as of today". */
function headerAmong(sample: readonly CsvRecord[], names: readonly string[]): CsvRecord {
  let [best, most]: [CsvRecord | undefined, number] = [undefined, 0];
  for (const row of sample) {
    const headings = headingsOf(row, names);
    const numbers = textsOf(row).filter(isQuantity).length;
    // In a row of quotes, "call" is no header.
    const hasPrice = headings.some((heading) => isPrice(heading) && (numbers === 0 || !heading.type));
    if (hasPrice && headings.length >= most) [best, most] = [row, headings.length];
    else if (best && numbers > 0 && most > 1) break;
  }
  if (!best) throw new InputError('no column is headed "price". Add a header row, such as: strike,maturity,price');
  return best;
}

function unusedWarnings(
  header: CsvRecord,
  rows: readonly CsvRecord[],
  used: readonly unknown[],
  names: readonly string[],
): string[] {
  const titles = textsOf(header);
  const unused = [...titles.keys()].filter(
    (at) => !used.includes(at) && (titles[at] !== "" || rows.some(({ cells }) => isFilled(cells[at] ?? ""))),
  );
  const [inputs, others] = splitByLook(titles, unused);
  const known = ["price (or bid and ask)", "strike", "maturity", "type", "exercise", "id", ...names].join(", ");
  const pointed = `These columns of the quotes do NOT change the fit: ${inputs.join(", ")}. Every quote is priced in the spec's market, on its date and its other terms, and all count alike.`;
  const plain = `These columns of the quotes are ignored: ${others.join(", ")}. Those that count are ${known}.`;
  return [...(inputs.length > 0 ? [pointed] : []), ...(others.length > 0 ? [plain] : [])];
}

export function findColumns(sample: readonly CsvRecord[], names: readonly string[]): Columns {
  const top = headerAmong(sample, names);
  const header = withUnits(top, sample[sample.indexOf(top) + 1]) ?? top;
  const rows = sample.filter(({ line }) => line > header.line);
  const headings = headingsOf(header, names);
  const find = (field: Field, type?: Heading["type"]): number | undefined => {
    const own = headings.filter((heading) => heading.field === field && heading.type === type);
    const best = own.filter(({ rank }) => own.every((other) => rank <= other.rank)).map(({ column }) => column);
    refuseRivals(header, best, `the ${field === "last" ? "price" : field}`, RENAME);
    return best.at(0);
  };
  const pricesOf = (type: Heading["type"]): PriceColumns[] => {
    const price = find("price", type);
    if (price !== undefined) return [{ type, price }];
    const [bid, ask, last] = [find("bid", type), find("ask", type), find("last", type)];
    if (bid !== undefined && ask !== undefined) return [{ type, bidAndAsk: [bid, ask], last }];
    return last === undefined ? [] : [{ type, price: last }];
  };
  const plain = pricesOf(undefined);
  const prices = plain.length > 0 ? plain : [...pricesOf("call"), ...pricesOf("put")];
  if (prices.length === 0) {
    throw new InputError(
      `line ${header.line}: a bid or an ask alone is no price. Give both, or head the column "price".`,
    );
  }

  const free = {
    ...header,
    cells: header.cells.map((cell, at) => (headings.some(({ column }) => column === at) ? "" : cell)),
  };
  const named = namedColumns(free, rows, names);
  const rivals = named.map((found) => found.map(({ column }) => column));
  rivals.forEach((columns, asset) => refuseRivals(header, columns, names[asset], RENAME));
  const columns = {
    strike: find("strike"),
    maturity: find("maturity"),
    kinds: headings.filter(({ field }) => field === "type" || field === "exercise").map(({ column }) => column),
    label: find("label"),
    spotList: find("spotList"),
    spots: rivals.map((found) => found.at(0)),
  };
  const used = [Object.values(columns), prices.map(({ price, bidAndAsk, last }) => [price, bidAndAsk, last])].flat(3);
  const warnings = [...doubtfulNamings(header, named.flat(), names), ...unusedWarnings(header, rows, used, names)];
  return { ...columns, header, prices, warnings };
}
