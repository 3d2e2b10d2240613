import fc from "fast-check";
import { expect } from "vitest";
import { referencePrice } from "@fullgrid/references";
import { priceOption, validateSpec, type OptionSpec, type Spec } from "../../../src/index";

export const PAIR = { spots: [100, 95], vols: [0.2, 0.3], rate: 0.04, dividends: [0.01, 0.03], correlation: 0.4 };
export const TRIO = { spots: [10, 11, 12], vols: [0.25, 0.15, 0.2], rate: 0.05, correlation: 0.3 };

/** A converged price. The budget is set out of reach, so that a slow machine changes nothing. */
export function priced({ market, contract, solver }: Spec) {
  const result = priceOption({ market, contract, solver: { method: "principal-axes", budget: 3600, ...solver } });
  // An extreme case may look like a slip of unit, but the engine must add no warning.
  expect(result.warnings).toEqual(validateSpec({ market, contract }).warnings);
  expect(result.converged).toBe(true);
  return { ...result, errorEstimate: result.errorEstimate ?? NaN };
}

/** What the tolerance is relative to. */
export function scaleOf(spec: Spec, price: number) {
  const { market, contract } = validateSpec(spec).spec;
  const sizes = "weights" in contract ? contract.weights.map((weight, i) => weight * market.spots[i]) : market.spots;
  const size = "notional" in contract ? contract.notional : undefined;
  const strike = "strike" in contract ? contract.strike : 0;
  return Math.max(Math.abs(price), 1e-3 * (size ?? Math.max(Math.abs(strike), ...sizes.map(Math.abs))));
}

/** The price is within its tolerance of an independent one, which must itself be sharp enough to tell. */
export function expectReference(spec: Spec, tolerance = 1e-3) {
  const { market, contract } = validateSpec(spec).spec;
  const reference = referencePrice(market, contract, { tolerance: tolerance / 2 });
  const allowed = tolerance * scaleOf(spec, reference.price);
  expect(reference.uncertainty).toBeLessThan(allowed);
  const { price } = priced({ ...spec, solver: { tolerance } });
  expect(Math.abs(price - reference.price)).toBeLessThanOrEqual(allowed + reference.uncertainty);
}

export const between = (least: number, most: number) =>
  fc.integer({ min: 0, max: 1000 }).map((share) => least + ((most - least) * share) / 1000);

/** Options on two or three assets whose payoff is convex. */
export function convexOptions() {
  return fc.integer({ min: 2, max: 3 }).chain((assets) => {
    const each = (least: number, most: number) =>
      fc.array(between(least, most), { minLength: assets, maxLength: assets });
    const market = fc.record({
      spots: each(80, 120),
      vols: each(0.1, 0.5),
      dividends: each(0, 0.06),
      rate: between(-0.01, 0.08),
      correlation: between(-0.2, 0.9),
    });
    const kind = fc.constantFrom<Pick<OptionSpec, "payoff" | "type">>(
      { payoff: "basket", type: "put" },
      { payoff: "basket", type: "call" },
      { payoff: "min", type: "put" },
      { payoff: "max", type: "call" },
    );
    const contract = fc.tuple(kind, between(85, 115), between(0.1, 2)).map(([{ payoff, type }, strike, maturity]) => ({
      payoff,
      type,
      maturity,
      strike: payoff === "basket" ? strike * assets : strike,
    }));
    return fc.record({ market, contract });
  });
}
