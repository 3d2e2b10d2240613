import { blackScholes, referencePrice, finiteDifferences } from "@fullgrid/references";
import { expect, test } from "vitest";
import { priceOption, type Spec } from "../../../src/index";
import { expectReference, PAIR, priced, scaleOf, TRIO } from "./support";

const basket = { payoff: "basket", type: "put", strike: 195, maturity: 1 } as const;
const worstOf = { ...basket, payoff: "min", strike: 100 } as const;
const SINGULAR = [
  [1, 0.6, 0.8],
  [0.6, 1, 0],
  [0.8, 0, 1],
];

const MARKETS: [string, Spec["market"]][] = [
  ["correlation 1", { ...PAIR, correlation: 1 }],
  ["correlation −1", { ...PAIR, correlation: -1 }],
  ["correlation 0.999", { ...PAIR, correlation: 0.999 }],
  ["one zero vol", { ...PAIR, vols: [0, 0.3] }],
  ["equal vols and spots", { ...PAIR, spots: [100, 100], vols: 0.25, dividends: 0 }],
  ["zero rate", { ...PAIR, rate: 0 }],
  ["negative rate", { ...PAIR, rate: -0.02 }],
];

test.each(MARKETS)("%s: basket and worst-of", (_, market) => {
  expectReference({ market, contract: basket }, 1e-4);
  expectReference({ market, contract: worstOf }, 1e-4);
});

test.each<[string, Spec]>([
  ["a singular matrix", { market: { ...TRIO, correlation: SINGULAR }, contract: { ...basket, strike: 34 } }],
  ["a zero strike", { market: PAIR, contract: { ...basket, type: "call", weights: [1, -1], strike: 0 } }],
  ["a zero strike on the worst", { market: PAIR, contract: { ...worstOf, type: "call", strike: 0 } }],
  ["a zero weight", { market: TRIO, contract: { ...basket, weights: [1, 0, 2], strike: 34 } }],
  ["spots far apart", { market: { ...PAIR, spots: [1e-3, 1e5] }, contract: { ...basket, weights: [1e5, 1e-3] } }],
  ["one day", { market: PAIR, contract: { ...basket, maturity: 1 / 365 } }],
  ["ten volatile years", { market: { ...PAIR, vols: [1, 0.8] }, contract: { ...basket, type: "call", maturity: 10 } }],
  ["far out of the money", { market: PAIR, contract: { ...basket, strike: 100 } }],
])("%s", (_, spec) => expectReference(spec, 1e-4));

test("with no time or no vol, the payoff of the forwards", () => {
  expect(priced({ market: PAIR, contract: { ...worstOf, maturity: 0 } }).price).toBe(5);
  const forward = 95 * Math.exp(0.04 - 0.03);
  const still = priced({ market: { ...PAIR, vols: 0 }, contract: worstOf });
  expect(still.price).toBeCloseTo(Math.exp(-0.04) * (100 - forward), 10);
});

test("assets that move as one make a one-asset American option", () => {
  const contract = { ...basket, exercise: "american" } as const;
  const spec = { market: { spots: [100, 95], vols: 0.3, rate: 0.05, correlation: 1 }, contract };
  const single = referencePrice({ spots: [195], vols: [0.3], rate: 0.05 }, contract, { tolerance: 1e-5 });
  expect(Math.abs(priced(spec).price - single.price)).toBeLessThan(1e-3 * scaleOf(spec, single.price));
});

test("an American call on no dividends is the European one", () => {
  const exact = blackScholes({ type: "call", spot: 100, strike: 90, maturity: 1, vol: 0.3, rate: 0.05 }).price;
  const contract = { ...basket, type: "call", strike: 90, exercise: "american" } as const;
  const { price } = priced({ market: { spots: 100, vols: 0.3, rate: 0.05 }, contract, solver: { tolerance: 1e-5 } });
  expect(Math.abs(price / exact - 1)).toBeLessThan(1e-5);
});

test("deep in the money, an American put is worth its payoff exactly", () => {
  const { price, delta } = priced({ market: TRIO, contract: { ...basket, strike: 60, exercise: "american" } });
  expect(price).toBe(27);
  for (const slope of delta) expect(slope).toBeCloseTo(-1, 6);
});

test("just outside the exercise boundary, where coarse runs all exercise, the premium is found", () => {
  const market = { spots: [33.1], vols: [0.2], rate: 0.06 };
  const contract = { ...basket, strike: 40, exercise: "american" } as const;
  expectReference({ market, contract }, 5e-5);
  // At the boundary the equation leaves ½σ²S²Γ = rK.
  const { gamma } = priced({ market, contract, solver: { tolerance: 5e-5 } });
  expect(Math.abs((0.5 * (0.2 * 33.1) ** 2 * gamma[0][0]) / (0.06 * 40) - 1)).toBeLessThan(0.08);
});

test("an exercise kink that lines up with the grid, as a steady asset's does", () => {
  const market = {
    spots: [100, 100],
    vols: [0.048, 0.26],
    dividends: [0.0515, 0.0906],
    rate: 0.0345,
    correlation: -0.316,
  };
  const terms = { payoff: "max", type: "call", strike: 105.56, maturity: 1.35 } as const;
  expectReference({ market, contract: { ...terms, exercise: "bermudan", exerciseTimes: [0.45, 0.9] } }, 7e-5);
});

test("coarse runs that all fall below zero do not agree on a price of zero", () => {
  const market = {
    spots: [89.5, 98.3, 118],
    vols: [0.0575, 0.615, 0.0178],
    dividends: [0.00231, 0.0181, 0.0131],
    rate: 0.116,
    correlation: -0.254,
  };
  expectReference({ market, contract: { ...basket, strike: 111.58, weights: [0.17, 0.42, 0.29], maturity: 8.02 } });
});

test("a payoff in the narrow wedge between two kinks, where the first three runs agree by luck", () => {
  const market = { spots: [100, 100], vols: [0.25, 0.8], dividends: [0.05, 0.08], rate: 0.01, correlation: -0.5 };
  expectReference({ market, contract: { payoff: "min", type: "call", strike: 90, maturity: 4 } });
});

test("beside a ridge, where coarse runs all exercise, the premium is found", () => {
  const market = { spots: [106, 109], vols: [0.145, 0.0134], rate: -0.0116, correlation: 0.95 };
  const contract = { payoff: "min", type: "call", strike: 78.679, maturity: 2.47, exercise: "american" } as const;
  const reference = referencePrice(market, contract, { tolerance: 1e-3 });
  const { price, converged } = priceOption({ market, contract, solver: { tolerance: 2e-3, budget: 3600 } });
  expect(converged).toBe(true);
  expect(reference.uncertainty).toBeLessThan(2e-3 * price);
  expect(Math.abs(price - reference.price)).toBeLessThan(2e-3 * reference.price + reference.uncertainty);
});

test("a call that cannot be worth exercising is not said to be worth its payoff", () => {
  const market = { spots: [99.3, 118], vols: [0.615, 0.214], rate: 0.0495, correlation: -0.57 };
  const contract = { payoff: "min", type: "call", strike: 5.4598, maturity: 8.09, exercise: "american" } as const;
  const { price, errorEstimate } = priceOption({
    market,
    contract,
    solver: { tolerance: 3e-3, timeSteps: 32, budget: 3600 },
  });
  const { lower } = finiteDifferences(market, contract, { effort: 0.02 });
  expect(lower).toBeGreaterThan(99.3 - contract.strike);
  expect(price + errorEstimate!).toBeGreaterThan(lower);
});
