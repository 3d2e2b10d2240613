import { blackScholes, referencePrice } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import { priceOption, type Spec } from "../../../src/index";
import { expectReference, PAIR, priced, TRIO } from "./support";

const ONE = { spots: [100], vols: [0.25], rate: 0.06, dividends: [0.02] };
const put = { payoff: "basket", type: "put", maturity: 1 } as const;

describe("agrees with an independent method", () => {
  test.each<[string, Spec["market"], Spec["contract"], number]>([
    ["basket", TRIO, { ...put, strike: 34 }, 1e-5],
    ["spread", PAIR, { ...put, type: "call", weights: [1, -1], strike: -3 }, 1e-5],
    ["worst-of put", PAIR, { ...put, payoff: "min", strike: 100 }, 1e-5],
    ["best-of put", TRIO, { ...put, payoff: "max", strike: 13 }, 1e-3],
    [
      "geometric call on 20 assets",
      { ...TRIO, spots: Array(20).fill(10), vols: 0.3 },
      { ...put, payoff: "geometric", type: "call", strike: 10 },
      1e-5,
    ],
    ["American put", ONE, { ...put, strike: 105, exercise: "american" }, 1e-4],
    ["American worst-of put", PAIR, { ...put, payoff: "min", strike: 100, exercise: "american" }, 1e-3],
    [
      "Bermudan with uneven dates",
      PAIR,
      { ...put, strike: 200, exercise: "bermudan", exerciseTimes: [0.02, 0.3, 0.35] },
      1e-3,
    ],
    [
      "discrete knock-in with a rebate",
      PAIR,
      {
        ...put,
        payoff: "min",
        strike: 100,
        rebate: 1,
        barriers: [{ asset: 1, direction: "down", knock: "in", level: 80, monitoringTimes: [0.5, 1] }],
      },
      1e-3,
    ],
    [
      "autocallable with memory",
      PAIR,
      {
        payoff: "autocallable",
        notional: 100,
        initialLevels: [100, 100],
        observationTimes: [0.5, 1, 1.5],
        autocallLevel: 1,
        couponLevel: 0.8,
        coupon: 3,
        memory: true,
        knockInLevel: 0.6,
      },
      1e-3,
    ],
  ])("%s", (_, market, contract, tolerance) => expectReference({ market, contract }, tolerance));

  test("a custom payoff prices as the built-in one that it copies", () => {
    const payoff = ([a, b]: readonly Float64Array[]) => a.map((spot, at) => Math.max(100 - Math.min(spot, b[at]), 0));
    const exact = referencePrice(PAIR, { ...put, payoff: "min", strike: 100 }).price;
    expect(Math.abs(priced({ market: PAIR, contract: { payoff, maturity: 1 } }).price / exact - 1)).toBeLessThan(1e-3);
  });

  test("a custom digital on a geometric mean is the strike derivative of its call", () => {
    const payoff = ([a, b, c]: readonly Float64Array[]) =>
      a.map((spot, at) => Number(spot * b[at] * c[at] > 11.5 ** 3));
    const callAt = (strike: number) =>
      referencePrice(TRIO, { payoff: "geometric", type: "call", strike, maturity: 1, weights: [1 / 3, 1 / 3, 1 / 3] })
        .price;
    const { price } = priced({ market: TRIO, contract: { payoff, maturity: 1 }, solver: { tolerance: 1e-4 } });
    expect(Math.abs(price / ((callAt(11.4999) - callAt(11.5001)) / 2e-4) - 1)).toBeLessThan(1e-4);
  });

  test.each([
    ["is likely", 2, 100, (spot) => spot],
    ["only one path in 100,000 reaches", 4, 135, () => 1],
  ])("a custom payoff above a level on every asset, which %s", (_, assets, level, amountAt) => {
    const market = { spots: new Array(assets).fill(100), vols: new Array(assets).fill(0.2), rate: 0, correlation: 0 };
    const payoff = (spots: readonly Float64Array[]) =>
      spots[0].map((spot, at) => (spots.every((column) => column[at] > level) ? amountAt(spot) : 0));
    const callAt = (strike: number) =>
      blackScholes({ type: "call", spot: 100, strike, maturity: 1, vol: 0.2, rate: 0 });
    const chance = (callAt(level - 1e-3).price - callAt(level + 1e-3).price) / 2e-3;
    const first = amountAt(0) ? chance : 100 * callAt(level).delta;
    const exact = first * chance ** (assets - 1);
    const { price } = priced({ market, contract: { payoff, maturity: 1, notional: 1 }, solver: { tolerance: 1e-4 } });
    expect(Math.abs(price - exact)).toBeLessThan(1e-4 * Math.max(exact, 1e-3));
  });

  test("the Greeks are those of Black and Scholes", () => {
    const exact = blackScholes({
      type: "put",
      spot: 100,
      strike: 105,
      maturity: 1,
      vol: 0.25,
      rate: 0.06,
      dividend: 0.02,
    });
    const { delta, gamma, theta } = priced({
      market: ONE,
      contract: { ...put, strike: 105 },
      solver: { tolerance: 1e-5 },
    });
    expect(delta[0] / exact.delta).toBeCloseTo(1, 4);
    expect(gamma[0][0] / exact.gamma).toBeCloseTo(1, 4);
    expect(theta / exact.theta).toBeCloseTo(1, 3);
  });
});

describe("bounded work", () => {
  const hard = {
    market: { ...TRIO, spots: [10, 10, 10, 10], vols: 0.3 },
    contract: { ...put, payoff: "min", strike: 10 },
  } as const;

  test.each([
    [{ tolerance: 1e-6, budget: 1e-3 }, /solver\.budget/],
    [{ tolerance: 1e-6, maxRank: 3, budget: 3600 }, /solver\.maxRank/],
  ])("%o ends with its best result, and says what to change", (solver, advice) => {
    const result = priceOption({ ...hard, solver });
    expect(result.converged).toBe(false);
    expect(result.warnings.join()).toMatch(advice);
    expect(Math.abs(result.price - priced(hard).price)).toBeLessThan((result.errorEstimate ?? 0) + 1e-3 * result.price);
  });

  test.each([1, 2, 5])("%i exercise dates cannot confirm an American price", (timeSteps) => {
    const spec = { market: ONE, contract: { ...put, strike: 105, exercise: "american" } } as const;
    const { price, errorEstimate, converged } = priceOption({ ...spec, solver: { timeSteps } });
    expect(converged).toBe(false);
    expect(errorEstimate).toBeGreaterThan(Math.abs(price - priced(spec).price));
  });

  test("a fixed grid gives no estimate, and a coarse one a warning", () => {
    const result = priceOption({ ...hard, solver: { method: "principal-axes", bits: 3, budget: 3600 } });
    expect(result.errorEstimate).toBeNull();
    expect(result.warnings.join()).toMatch(/solver\.bits is 3/);
  });
});
