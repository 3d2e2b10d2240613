import fc from "fast-check";
import { expect } from "vitest";
import type { Barrier, Market, OptionTerms, Reference } from "../src";

/** Evenly spread, where fast-check's own doubles crowd around zero. */
export const between = (low: number, high: number) =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((step) => low + ((high - low) * step) / 1000);

const several = (count: number, low: number, high: number) =>
  fc.array(between(low, high), { minLength: count, maxLength: count });

export const markets = (assets: number) =>
  fc.record({
    spots: several(assets, 85, 115),
    vols: several(assets, 0.08, 0.6),
    dividends: several(assets, 0, 0.08),
    rate: between(-0.02, 0.12),
    correlation: between(-0.9 / Math.max(1, assets - 1), 0.95),
  });

export const options = (assets: number, ...payoffs: OptionTerms["payoff"][]): fc.Arbitrary<OptionTerms> =>
  fc
    .record({
      payoff: fc.constantFrom(...payoffs),
      type: fc.constantFrom("call", "put"),
      strike: between(80, 120),
      maturity: between(0.1, 3),
    })
    .map((terms) => (terms.payoff === "basket" ? { ...terms, weights: Array(assets).fill(1 / assets) } : terms));

export const barriers = (asset: number): fc.Arbitrary<Barrier> =>
  fc
    .tuple(fc.constantFrom("down", "up"), fc.constantFrom("in", "out"), between(2, 25))
    .map(([direction, knock, gap]) => ({ asset, direction, knock, level: direction === "up" ? 115 + gap : 85 - gap }));

export const evenDates = (count: number, maturity: number) =>
  Array.from({ length: count }, (_, k) => maturity * ((k + 1) / count));

export const alike = (assets: number, spot: number, vol: number, rest: Omit<Market, "spots" | "vols">): Market => ({
  spots: Array(assets).fill(spot),
  vols: Array(assets).fill(vol),
  ...rest,
});

/** The two agree within what they claim, and neither claims so little that any price would do. */
export function expectAgreement(
  found: Reference,
  other: { price: number; uncertainty: number } | undefined,
  widest = 2e-3,
) {
  expect(Math.abs(found.price - other!.price)).toBeLessThanOrEqual(found.uncertainty + other!.uncertainty);
  expect(found.uncertainty + other!.uncertainty).toBeLessThan(widest * Math.max(Math.abs(other!.price), 1));
}

/** For a property whose runs are costly, so that shrinking a failure would take minutes. */
export const few = (numRuns: number) => ({ numRuns, endOnFailure: true });
