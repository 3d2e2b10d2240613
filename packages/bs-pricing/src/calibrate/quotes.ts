import * as z from "zod/mini";
import type { Points } from "../contract/event";
import { pointsOf } from "../contract/points";
import type { Region } from "../field/region";
import { InputError, refuse } from "../input/input-error";
import { LIMITS } from "../input/limits";
import { counted } from "../input/phrases";
import { read } from "../input/read";
import { amount, expecting, keyed, keyword, list } from "../input/readers";
import { checkEscrow } from "../market/check";
import { maturityOf, productOf } from "../products/registry";
import type { ValidSpec } from "../spec/spec";
import { validateSpec } from "../spec/validate";
import { time } from "../time/fields";
import type { Time } from "../time/time";
import { yearsFromToday } from "../time/convert";

/** A market price of the spec's contract. What it leaves out is as in the spec. */
export interface Quote {
  readonly price: number;
  readonly strike?: number;
  /** Years from today, a date or a tenor. Exercise and monitoring dates after it are dropped. */
  readonly maturity?: Time;
  readonly type?: "call" | "put";
  /** `bermudan` takes the spec's dates. */
  readonly exercise?: "european" | "american" | "bermudan";
  readonly spots?: readonly number[];
  /** Names the quote in results and messages. @defaultValue "quote 1", "quote 2", ... */
  readonly label?: string;
}

/** A quote with the whole spec that it prices. */
export interface CheckedQuote {
  readonly label: string;
  readonly price: number;
  readonly spec: ValidSpec;
}

/** Quotes that differ only in their spots, and so share one solve. */
export interface Group {
  /** With the spots in the middle of the region. */
  readonly spec: ValidSpec;
  /** Absent if all its quotes are at the same spots. */
  readonly region?: Region;
  readonly points: Points;
  /** Each point's index among the quotes. */
  readonly members: readonly number[];
}

/** Spots further apart than this ratio cost more on one grid than on two. */
const WIDEST = 3;

/** @throws InputError for the first quote at fault. */
export function checkQuotes(quotes: readonly Quote[], spec: ValidSpec): CheckedQuote[] {
  const schema = keyed({
    price: amount("an amount"),
    strike: z.optional(amount("an amount")),
    maturity: z.optional(time()),
    type: z.optional(keyword(["call", "put"])),
    exercise: z.optional(keyword(["european", "american", "bermudan"])),
    spots: z.optional(list(amount("a spot above zero", { above: 0 }), "spots", 1, LIMITS.assets)),
    label: z.optional(z.string(expecting("some text"))),
  });
  const given = read(list(z.unknown(), "quotes", 1, LIMITS.quotes), quotes, "quotes");
  return given.map((input, at) => {
    const named = quotes[at]?.label;
    const label = typeof named === "string" ? named : `quote ${at + 1}`;
    try {
      const quote = read(schema, input, "it");
      return { label, price: quote.price, spec: specOf(quote, spec) };
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`In ${label} of the quotes, ${error.message}`, `quotes[${at}]`)
        : error;
    }
  });
}

function specOf(
  { strike, maturity, type, exercise, spots }: Quote,
  { market, contract, solver }: ValidSpec,
): ValidSpec {
  if (spots && spots.length !== market.spots.length) {
    refuse("spots", `has ${counted(spots.length, "entry", "entries")}. Give ${market.spots.length}, one per asset.`);
  }
  const years = maturity === undefined ? undefined : yearsFromToday(maturity, market, "maturity");
  const terms = years === undefined ? contract : productOf(contract).withMaturity(contract, years);
  const changes = Object.entries({ strike, type, exercise }).filter(([, value]) => value !== undefined);
  const dropped = exercise && exercise !== "bermudan" && "exerciseTimes" in terms && { exerciseTimes: undefined };
  // Only the spots of the market change, so the quotes can share the rest of it, however large its tables are.
  const bare = {
    date: market.date,
    names: market.names,
    spots: spots ?? market.spots,
    vols: 0,
    rate: 0,
    correlation: 0,
  };
  const checked = validateSpec({
    market: bare,
    contract: { ...terms, ...Object.fromEntries(changes), ...dropped },
    solver: { ...solver, region: undefined, keepTimes: undefined },
  }).spec;
  const moved = { ...market, spots: bare.spots };
  checkEscrow(moved, maturityOf(checked.contract), []);
  return { ...checked, market: moved };
}

export function groupsOf(quotes: readonly CheckedQuote[]): Group[] {
  const byTerms = new Map<string, { members: number[]; region: Region }[]>();
  quotes.forEach(({ spec: { contract, market } }, at) => {
    const key = JSON.stringify(contract);
    const clusters = byTerms.get(key) ?? [];
    byTerms.set(key, clusters);
    const near = clusters.find(({ region }) => isNarrow(widened(region, market.spots)));
    if (!near) return void clusters.push({ members: [at], region: { lower: market.spots, upper: market.spots } });
    near.members.push(at);
    near.region = widened(near.region, market.spots);
  });
  return [...byTerms.values()].flat().map(({ members, region }) => {
    const [{ spec }, { lower, upper }] = [quotes[members[0]], region];
    const spots = lower.map((low, asset) => (low === upper[asset] ? low : Math.sqrt(low) * Math.sqrt(upper[asset])));
    return {
      spec: { ...spec, market: { ...spec.market, spots } },
      region: lower.some((low, asset) => low < upper[asset]) ? region : undefined,
      points: pointsOf(members.map((at) => quotes[at].spec.market.spots)),
      members,
    };
  });
}

function widened({ lower, upper }: Region, spots: readonly number[]): Region {
  return {
    lower: lower.map((low, asset) => Math.min(low, spots[asset])),
    upper: upper.map((high, asset) => Math.max(high, spots[asset])),
  };
}

function isNarrow({ lower, upper }: Region): boolean {
  return lower.every((low, asset) => upper[asset] <= WIDEST * low);
}
