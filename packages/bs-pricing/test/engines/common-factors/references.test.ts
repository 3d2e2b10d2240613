import { blackScholes, cevPrice } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import type { Spec } from "../../../src/index";
import { distance } from "../../specs";
import { evenTimes, expectReference, FLAT, noteOn, priced, skew, SKEWED, SKEWED_TRIO, worstPut } from "./support";

const CURVE = { times: [0.3, 1], zeroRates: [0.06, 0.02] };
const TRIO = { spots: [100, 95, 104], vols: [0.22, 0.3, 0.25], rate: 0.03 };

describe("an option agrees with an independent method", () => {
  test.each<[string, Spec["market"], Spec["contract"], number]>([
    ["worst-of put", FLAT, worstPut, 1e-5],
    ["best-of call for ten years", FLAT, { ...worstPut, payoff: "max", type: "call", maturity: 10 }, 1e-4],
    ["worst-of call far out of the money", FLAT, { ...worstPut, type: "call", strike: 160 }, 1e-3],
    ["worst-of put for one day", FLAT, { ...worstPut, strike: 95, maturity: 1 / 365 }, 1e-4],
    ["tiny vol beside an ordinary one", { ...FLAT, vols: [0.001, 0.3] }, worstPut, 1e-3],
    ["spread under skew", SKEWED, { ...worstPut, payoff: "basket", weights: [1, -1], strike: 2 }, 1e-3],
    [
      "basket under skew and a curve",
      { ...SKEWED_TRIO, rate: CURVE },
      { ...worstPut, payoff: "basket", strike: 310 },
      1e-3,
    ],
    ["Bermudan under skew", SKEWED, { ...worstPut, exercise: "bermudan", exerciseTimes: [0.3, 0.7] }, 1e-3],
    ["American under skew", SKEWED, { ...worstPut, exercise: "american" }, 1e-3],
  ])("%s", (_, market, contract, tolerance) => expectReference({ market, contract }, tolerance));

  test.each([-0.95, -0.4, 0, 0.9, 0.99])("two assets with a correlation of %d", (correlation) =>
    expectReference({ market: { ...FLAT, correlation }, contract: worstPut }),
  );

  test.each([
    ["singular and negative", -0.5],
    [
      "of mixed signs",
      [
        [1, 0.6, -0.3],
        [0.6, 1, 0.2],
        [-0.3, 0.2, 1],
      ],
    ],
    [
      "of rank two",
      [
        [1, 0, 0.6],
        [0, 1, 0.8],
        [0.6, 0.8, 1],
      ],
    ],
  ])("three assets with a correlation that is %s", (_, correlation) =>
    expectReference({ market: { ...TRIO, correlation }, contract: worstPut }),
  );
});

describe("a note agrees with a simulation", () => {
  test.each<[string, Spec["market"], object]>([
    ["phoenix with memory", SKEWED_TRIO, { memory: true }],
    ["step-down with a weekly knock-in", SKEWED, { autocallLevel: [null, 1, 0.95, 0.9], knockInTimes: evenTimes(52) }],
    ["continuous knock-in, close by", { ...SKEWED, spots: [100, 72] }, { knockInTimes: "continuous", memory: true }],
    ["basket with upside", SKEWED, { underlying: "basket", participation: 1.5, cap: 0.2, autocallLevel: null }],
    ["best-of with a continuous knock-in", FLAT, { underlying: "max", knockInLevel: 0.8, knockInTimes: "continuous" }],
    ["issuer call with memory", FLAT, { autocallLevel: null, memory: true, callTimes: [0.5, 0.75] }],
    [
      "running, with a credit spread and late payments",
      { ...SKEWED, rate: CURVE },
      { memory: true, couponsOwed: 5, creditSpread: 0.02, paymentTimes: [0.27, 0.52, 0.77, 1.1] },
    ],
  ])("%s", (_, market, terms) => expectReference({ market, contract: noteOn(market, terms) }));
});

test("a CEV table gives the CEV price", () => {
  const spots = Array.from({ length: 400 }, (_, at) => 5 * 1.0125 ** at);
  const vols = [{ times: [1], spots, values: [spots.map((spot) => 0.3 * (spot / 100) ** -0.5)] }];
  const { price } = priced({
    market: { spots: [100], vols, rate: 0.02 },
    contract: { ...worstPut, strike: 90 },
    solver: { tolerance: 1e-4 },
  });
  const exact = cevPrice({ type: "put", spot: 100, strike: 90, maturity: 1, vol: 0.3, rate: 0.02, elasticity: 0.5 });
  expect(distance(price, exact)).toBeLessThan(1e-4);
});

test("a vol that changes with time gives the Greeks of its total variance, and an unused asset none", () => {
  const rising = { times: [0, 1], spots: [100], values: [[0.1], [0.4]] };
  const market = { spots: [100, 50], vols: [rising, skew(0.3)], rate: 0.03, correlation: 0.7 };
  const { price, delta, gamma } = priced({
    market,
    contract: { ...worstPut, payoff: "basket", weights: [1, 0] },
    solver: { tolerance: 1e-5 },
  });
  const exact = blackScholes({ type: "put", spot: 100, strike: 100, maturity: 1, vol: Math.sqrt(0.07), rate: 0.03 });
  expect(distance(price, exact.price)).toBeLessThan(1e-5);
  expect(distance(delta, [exact.delta, 0])).toBeLessThan(1e-4);
  expect(
    distance(gamma, [
      [exact.gamma, 0],
      [0, 0],
    ]),
  ).toBeLessThan(1e-3);
});
