import { countUpTo } from "../../../numerics/interpolation";
import type { Arbitrage } from "./quotes";
import { isAboveChord, type Price, priceOf, zeroStrikeOf } from "./prices";
import type { Quote, Slice } from "./slices";
import { LONGEST_GAP } from "./tuning";

/** The fewest quotes of one expiry without which its calls fall with the strike and are convex in it. */
export function strikeArbitrageIn(slice: Slice): Arbitrage[] {
  const prices = [zeroStrikeOf(slice), ...slice.quotes.map((quote) => priceOf(slice, quote))];
  if (prices.every((price, at) => at === 0 || !isAboveChord(prices[at - 1], price, prices[at + 1]))) return [];
  // Suspicion only breaks ties: all of it together is worth less than one quote.
  const worths = [0, ...suspicionsOf(slice.quotes).map((suspicion) => 1 - suspicion / prices.length)];
  const kept = bestConvexChain(prices, worths);
  return slice.quotes.flatMap(({ column }, k): Arbitrage[] => {
    const after = countUpTo(kept, k + 1);
    if (kept[after - 1] === k + 1) return [];
    const own = prices[k + 1];
    const isSpread =
      breaksSpread(prices[kept[after - 1]], own) || (after < kept.length && breaksSpread(own, prices[kept[after]]));
    return [{ expiry: slice.expiry, strike: column, kind: isSpread ? "spread" : "butterfly" }];
  });
}

function breaksSpread(lower: Price, higher: Price): boolean {
  return higher.call - higher.slack > lower.call || lower.put - lower.slack > higher.put;
}

/** The end of a chain of prices, and the link before it. */
interface Link {
  readonly at: number;
  readonly worth: number;
  readonly before?: Link;
}

/** The places, from zero, of the convex and falling chain of most worth. Dynamic programming over its last two links. */
function bestConvexChain(prices: readonly Price[], worths: readonly number[]): number[] {
  const origin: Link = { at: 0, worth: 0 };
  const endingAt: Link[][] = [[]];
  const allows = ({ at, before }: Link, next: Price | undefined): boolean =>
    !before || !isAboveChord(prices[before.at], prices[at], next);
  let best = origin;
  for (let at = 1; at < prices.length; at++) {
    const befores = endingAt.slice(-LONGEST_GAP).map((links) => links.find((link) => allows(link, prices[at])));
    const links = [origin, ...befores]
      .filter((before) => before !== undefined)
      .map((before) => ({ at, worth: before.worth + worths[at], before }))
      .sort((a, b) => b.worth - a.worth);
    endingAt.push(links);
    best = links.find((link) => link.worth > best.worth && allows(link, undefined)) ?? best;
  }
  const chain: number[] = [];
  for (let link: Link | undefined = best; link; link = link.before) chain.push(link.at);
  return chain.reverse();
}

/** For each quote, the share of the smile's bending energy that goes if it is left out. */
function suspicionsOf(quotes: readonly Quote[]): number[] {
  const whole = bendingOf(quotes);
  return quotes.map((_, at) => {
    const [from, to] = [Math.max(at - 2, 0), at + 3];
    const near = quotes.slice(from, to);
    return whole > 0 ? Math.max(bendingOf(near) - bendingOf(near.toSpliced(at - from, 1)), 0) / whole : 0;
  });
}

/** ∫ (σ″)² over the moneyness. */
function bendingOf(quotes: readonly Quote[]): number {
  const slope = (a: Quote, b: Quote): number => (b.vol - a.vol) / (b.moneyness - a.moneyness);
  return quotes.slice(2).reduce((sum, high, at) => {
    const [low, middle] = [quotes[at], quotes[at + 1]];
    return sum + (slope(middle, high) - slope(low, middle)) ** 2 / (high.moneyness - low.moneyness);
  }, 0);
}
