import { referencePrice } from "@fullgrid/references";
import { expect } from "vitest";
import { priceOption, validateSpec, type Spec } from "../../../src/index";
import { scaleOf } from "../principal-axes/support";

/** The budget is far above what any test needs, and ends one that cannot converge. */
export const SOLVER = { method: "common-factors", budget: 100 } as const;

/** A vol that falls as the spot rises, more steeply at first. */
export function skew(atTheMoney: number) {
  const spots = [40, 60, 80, 100, 120, 160];
  const row = (power: number) => spots.map((spot) => atTheMoney * (spot / 100) ** -power);
  return { times: [0.1, 1.5], spots, values: [row(1), row(0.5)] };
}

export const FLAT = { spots: [100, 95], vols: [0.22, 0.3], dividends: [0.01, 0.03], rate: 0.04, correlation: 0.5 };
export const SKEWED = { ...FLAT, vols: [skew(0.22), skew(0.3)] };
export const SKEWED_TRIO = { spots: [100, 95, 104], vols: [0.22, 0.3, 0.25].map(skew), rate: 0.03, correlation: 0.6 };

export const worstPut = { payoff: "min", type: "put", strike: 100, maturity: 1 } as const;

export function noteOn({ spots }: { spots: number[] }, terms = {}) {
  const levels = { autocallLevel: 1, couponLevel: 0.8, knockInLevel: 0.7 };
  const dates = { initialLevels: spots.map(() => 100), observationTimes: [0.25, 0.5, 0.75, 1] };
  return { payoff: "autocallable" as const, notional: 100, coupon: 2.5, ...dates, ...levels, ...terms };
}

export function evenTimes(count: number, maturity = 1) {
  return Array.from({ length: count }, (_, at) => (maturity * (at + 1)) / count);
}

export function priced({ market, contract, solver }: Spec) {
  const result = priceOption({ market, contract, solver: { ...SOLVER, ...solver } });
  // An extreme case may look like a slip of unit, but the engine must add no warning.
  expect(result.warnings).toEqual(validateSpec({ market, contract }).warnings);
  expect(result.converged).toBe(true);
  return { ...result, errorEstimate: result.errorEstimate ?? NaN };
}

/** The price is within its tolerance of an independent one, which must itself be sharp enough to tell. */
export function expectReference(spec: Spec, tolerance = 1e-3) {
  const { market, contract } = validateSpec(spec).spec;
  const reference = referencePrice(market, contract, { tolerance: 0.9 * tolerance });
  const allowed = tolerance * scaleOf(spec, reference.price);
  expect(reference.uncertainty).toBeLessThan(allowed);
  const { price } = priced({ ...spec, solver: { tolerance } });
  expect(Math.abs(price - reference.price)).toBeLessThanOrEqual(allowed + reference.uncertainty);
}
