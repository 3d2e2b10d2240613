import type { Underlying } from "../../underlying";
import { calendarArbitrageIn } from "./calendar";
import type { Arbitrage, QuotedSmiles } from "./quotes";
import { slicesOf } from "./slices";
import { strikeArbitrageIn } from "./convexity";

/** The fewest and likeliest quotes to blame for static arbitrage, by expiry and strike. */
export function arbitrageIn(quotes: QuotedSmiles, underlying: Underlying): Arbitrage[] {
  const slices = slicesOf(quotes, underlying);
  const inStrike = slices.map(strikeArbitrageIn);
  const convex = slices.map((slice, k) => {
    const blamed = new Set(inStrike[k].map(({ strike }) => strike));
    return { ...slice, quotes: slice.quotes.filter(({ column }) => !blamed.has(column)) };
  });
  return [...inStrike.flat(), ...calendarArbitrageIn(convex)].sort(
    (a, b) => a.expiry - b.expiry || a.strike - b.strike,
  );
}
