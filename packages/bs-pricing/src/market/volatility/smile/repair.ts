import type { Arbitrage } from "./quotes";
import { levelOf, type Quote, type Slice, smileOf } from "./slices";
import { varianceAt, varianceOf, withVariance } from "./total-variance";
import { LEAST_FORWARD_SHARE } from "./tuning";

/** The kind of arbitrage that each quote of an expiry is blamed for, by its column. */
export type Blame = ReadonlyMap<number, Arbitrage["kind"]>;

/**
 * The slices, with plausible vols in place of those that are blamed. One that breaks a spread or a butterfly takes its
 * neighbours' vol. One that breaks a calendar spread moves just far enough to leave some variance on either side.
 */
export function repaired(slices: readonly Slice[], blames: readonly Blame[]): Slice[] {
  const only = (keeps: (kind: Arbitrage["kind"] | undefined) => boolean): Slice[] =>
    slices.map((slice, k) => ({ ...slice, quotes: slice.quotes.filter(({ column }) => keeps(blames[k].get(column))) }));
  const [clean, convex] = [only((kind) => !kind), only((kind) => !kind || kind === "calendar")];
  const result: Slice[] = [];
  slices.forEach((slice, k) => {
    const later = clean.slice(k + 1).filter(({ quotes }) => quotes.length > 0);
    const kept = convex[k].quotes.map((quote) =>
      blames[k].has(quote.column) ? betweenExpiries(slice, quote, result[k - 1], later) : quote,
    );
    const smile = smileOf(kept.length > 0 ? kept : slice.quotes);
    result.push({ ...slice, quotes: slice.quotes.map((quote) => ({ ...quote, vol: smile(quote.moneyness) })) });
  });
  return result;
}

function betweenExpiries(slice: Slice, quote: Quote, before: Slice | undefined, later: readonly Slice[]): Quote {
  const level = levelOf(slice, quote.strike);
  const spans = (other: Slice): boolean =>
    levelOf(other, other.quotes[0].strike) <= level &&
    level <= levelOf(other, other.quotes[other.quotes.length - 1].strike);
  const after = later.find(spans) ?? later.at(0);
  const [start, low] = before ? [before.time, varianceAt(before, level)] : [0, 0];
  const high = after ? varianceAt(after, level) : 0;
  const own = varianceOf(slice, quote);
  if (!after || high <= low) {
    return withVariance(
      slice,
      quote,
      Math.max(own, low + LEAST_FORWARD_SHARE * low * (before ? slice.time / start - 1 : 0)),
    );
  }
  const leastRate = (LEAST_FORWARD_SHARE * (high - low)) / (after.time - start);
  const [least, most] = [low + leastRate * (slice.time - start), high - leastRate * (after.time - slice.time)];
  return withVariance(slice, quote, Math.min(Math.max(own, least), most));
}
