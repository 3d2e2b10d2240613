import { createRandom } from "./numerics/random";
import { scrambledSobol } from "./numerics/sobol";
import { demand } from "./problem/check";
import { withImpliedYields } from "./problem/dividends";
import { between, goalOf, priceScale, type Bounds } from "./problem/goal";
import { reduced } from "./problem/reduce";
import { bestReference } from "./reference-price";
import { readProblem } from "./supported-features";
import type { Market, Reference, ReferenceOptions, Terms } from "./types";

/** `inconclusive` means that the reference is too loose to show either of the others. */
export type Verdict = "pass" | "fail" | "inconclusive";

/** A price to be checked, and the absolute error that its maker claims. */
export interface Quote {
  readonly price: number;
  readonly errorEstimate?: number | null;
}

export interface Judgement {
  readonly verdict: Verdict;
  /** The quoted price less the reference's. */
  readonly difference: number;
  /** The absolute error that the tolerance allows. */
  readonly allowed: number;
  /** One or two sentences for the user. */
  readonly reason: string;
}

export interface Verification extends Judgement {
  readonly reference: Reference;
}

export interface VerifyOptions extends ReferenceOptions {
  /** The error that the quoted price may have, relative to the price or to 0.1% of the contract's size. */
  readonly tolerance: number;
  /** The tolerance is relative to this, where it is larger than both of those. @defaultValue 0 */
  readonly scale?: number;
}

export interface PointQuote extends Quote {
  readonly spots: readonly number[];
}

export interface VerifyPointsOptions extends Omit<VerifyOptions, "scale"> {
  /** Over a region the tolerance is relative to the larger of a point's price and this one. */
  readonly priceAtSpots: number;
}

/** The share of the tolerance that the reference may use up. */
const REFERENCE_SHARE = 0.25;

/**
 * Passes a price if it is within `tolerance · scale` of every value that the reference allows, and fails it if it is
 * within that of none.
 */
export function judge(
  { price, errorEstimate }: Quote,
  reference: Reference,
  { tolerance, scale }: { readonly tolerance: number; readonly scale: number },
): Judgement {
  const allowed = tolerance * scale;
  const least = Math.max(0, reference.lower - price, price - reference.upper);
  const most = Math.max(price - reference.lower, reference.upper - price);
  const found = (verdict: Verdict, reason: string): Judgement => ({
    verdict,
    difference: price - reference.price,
    allowed,
    reason,
  });
  const show = (amount: number): string => amount.toExponential(1);

  if (!Number.isFinite(price)) return found("fail", `The price is ${price}.`);
  if (least > allowed)
    return found("fail", `The price is off by at least ${show(least)}, and ${show(allowed)} is allowed.`);
  const aside = least > (errorEstimate ?? Infinity) + 1e-9 * scale ? " Its own error estimate is too small." : "";
  if (most <= allowed)
    return found("pass", `The price is off by at most ${show(most)}, and ${show(allowed)} is allowed.${aside}`);
  const place = least === 0 ? "lies within the reference's bounds" : `is ${show(least)} outside the reference's bounds`;
  return found(
    "inconclusive",
    `The price ${place}, but those are too wide to show that it is within the ${show(allowed)} allowed.${aside}`,
  );
}

/**
 * Prices a contract again by the best independent method, and judges a quoted price against that. A simulation stops
 * as soon as the verdict is clear, so its reference may be wider than `referencePrice` would give.
 *
 * @example
 * const { verdict, reference } = verifyPrice(market, terms, { price: 1.8531 }, { tolerance: 1e-3 });
 * @throws RangeError if the market or the terms are not valid, or have a feature that no method supports.
 */
export function verifyPrice(market: Market, terms: Terms, quote: Quote, options: VerifyOptions): Verification {
  const { tolerance } = options;
  demand(tolerance > 0, `tolerance must be positive, not ${tolerance}`);
  const problem = reduced(readProblem("verifyPrice", market, terms, options));
  const { size } = problem;
  const scaleAt = (price: number): number => Math.max(priceScale(price, size), options.scale ?? 0);
  const slack = Number.isFinite(quote.price) ? scaleAt(quote.price) / priceScale(quote.price, size) : 1;
  const against = (reference: Reference): Verification => {
    // With only a lower bound, the quote itself is the best guide to the price's scale.
    const scale = scaleAt(Number.isFinite(reference.upper) ? reference.price : Math.max(reference.price, quote.price));
    return { reference, ...judge(quote, reference, { tolerance, scale }) };
  };
  const attempt = (share: number): Verification => {
    const goal = goalOf(size, { ...options, tolerance: share * tolerance * slack });
    const settles = ({ lower, upper }: Bounds): boolean =>
      against(between(lower, upper, "", goal)).verdict !== "inconclusive";
    return against(bestReference(problem, { ...goal, settles }));
  };
  const first = attempt(REFERENCE_SHARE);
  // A price near the edge of its tolerance needs a tighter reference, which is worth trying if the first came easily.
  return first.verdict === "inconclusive" && first.reference.converged ? attempt(REFERENCE_SHARE / 16) : first;
}

/**
 * Checks prices at other spots, where local vols, cash amounts and the yields that forwards imply stay as they are. One
 * failure fails them all, and all must pass for a pass.
 */
export function verifyPoints(
  market: Market,
  terms: Terms,
  quotes: readonly PointQuote[],
  options: VerifyPointsOptions,
): { verdict: Verdict; points: (PointQuote & Verification)[] } {
  const { size } = readProblem("verifyPoints", market, terms, options);
  const atPoint = { ...options, scale: priceScale(options.priceAtSpots, size) };
  const movable = withImpliedYields(market);
  const points = quotes.map((quote) => ({
    ...quote,
    ...verifyPrice({ ...movable, spots: quote.spots }, terms, quote, atPoint),
  }));
  const has = (verdict: Verdict): boolean => points.some((point) => point.verdict === verdict);
  return { verdict: has("fail") ? "fail" : has("inconclusive") ? "inconclusive" : "pass", points };
}

/** Points spread evenly over a box of spots. */
export function samplePoints(
  { lower, upper }: { readonly lower: readonly number[]; readonly upper: readonly number[] },
  count: number,
  seed = 1,
): number[][] {
  const next = scrambledSobol(lower.length, createRandom(seed));
  const point = new Float64Array(lower.length);
  return Array.from({ length: count }, () => {
    next(point);
    return lower.map((low, i) => low + point[i] * (upper[i] - low));
  });
}
