import { entry } from "@fullgrid/tt-core";
import { blackScholes, referencePrice } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import { gridGreeks, payoffAt, priceOption, queryPoint, riskReport, solveSurface, validateSpec } from "../../../src";
import { distance, note, one, refusal, two } from "../../specs";

const longer = { ...note, observationTimes: [0.25, 0.5, 0.75, 1] };
const single = { ...longer, initialLevels: [100] };
const callable = { autocallLevel: null, callTimes: [0.25, 0.5, 0.75] };

test.each([
  [
    "a step-down",
    "principal-axes",
    two,
    { ...longer, autocallLevel: [null, 1, 0.95, 0.9], autocallPremium: [1, 2, 3, 4] },
  ],
  ["uneven coupons", "principal-axes", two, { ...longer, coupon: [1, 5, 2, 3], couponsOwed: 7, creditSpread: 0.02 }],
  ["a basket", "principal-axes", two, { ...longer, underlying: "basket", weights: [0.7, 0.3], knockInTimes: [0.4] }],
  ["a best-of", "principal-axes", two, { ...longer, underlying: "max", knockInLevel: 0.9, strike: 0.95, gearing: 4 }],
  ["upside", "principal-axes", two, { ...longer, autocallLevel: [1.1, null, null, null], participation: 2 }],
  ["knock-in dates", "principal-axes", two, { ...longer, knockInTimes: [0.1, 0.5, 0.6], finalPremium: 5 }],
  ["issuer calls", "principal-axes", two, { ...longer, ...callable, memory: false }],
  ["issuer calls with memory", "principal-axes", one, { ...single, ...callable, couponsOwed: 8, knockInTimes: [0.6] }],
  ["a continuous knock-in", "principal-axes", one, { ...single, knockInLevel: 0.8, knockInTimes: "continuous" }],
  ["a continuous knock-in", "time-stepping", one, { ...single, knockInLevel: 0.8, knockInTimes: "continuous" }],
  ["issuer calls with memory", "time-stepping", one, { ...single, ...callable }],
] as const)("%s by %s agrees with the references", (_name, method, market, contract) => {
  const { spec } = validateSpec({ market, contract, solver: { method } });
  const { price, converged } = priceOption(spec);
  const reference = referencePrice(spec.market, spec.contract, { tolerance: 3e-4 });
  expect(converged).toBe(true);
  expect(Math.abs(price - reference.price)).toBeLessThan(1e-3 * price + reference.uncertainty);
});

const buffered = {
  ...single,
  observationTimes: [1],
  paymentTimes: [1.1],
  memory: false,
  coupon: 0,
  autocallLevel: null,
  knockInLevel: 0.9,
  strike: 0.9,
  gearing: 2,
  participation: 1.5,
  cap: 0.2,
  creditSpread: 0.03,
};

/** A bond, two puts and two calls. */
function bufferedValue(spot: number, maturity: number, rate = one.rate): number {
  const option = (type: "call" | "put", strike: number): number =>
    blackScholes({ type, strike, maturity, spot, vol: 0.25, dividend: 0.02, rate }).price;
  const options = 1.5 * (option("call", 100) - option("call", 120)) - 2 * (option("put", 90) - option("put", 40));
  return (100 * Math.exp(-rate * maturity) + options) * Math.exp(-0.1 * rate - 0.03 * (maturity + 0.1));
}

describe("with a credit spread", () => {
  const spec = { market: one, contract: buffered, solver: { tolerance: 1e-5 } };
  const theta = (spot: number): number => (bufferedValue(spot, 1 - 1e-4) - bufferedValue(spot, 1 + 1e-4)) / 2e-4;

  test("a buffered note has the price, theta and rho of its parts", () => {
    const report = riskReport(spec);
    const rho = (bufferedValue(100, 1, 0.0401) - bufferedValue(100, 1, 0.0399)) / 2e-4;
    expect(distance(report.price, bufferedValue(100, 1))).toBeLessThan(1e-5);
    expect(distance(report.theta, theta(100))).toBeLessThan(1e-3);
    expect(distance(report.rho, rho)).toBeLessThan(1e-3);
  });

  test("so has theta on the grid, and the payoff is the amount that is paid", () => {
    const surface = solveSurface(spec);
    const greeks = gridGreeks(surface);
    const { origin, logSteps } = greeks.grid;
    const node = Math.round(Math.log(100 / origin[0]) / logSteps[0][0]);
    expect(distance(entry(greeks.theta(), [node]), theta(origin[0] * Math.exp(node * logSteps[0][0])))).toBeLessThan(
      2e-3,
    );
    expect(distance([...payoffAt(surface, [[30, 80, 95, 110, 150]])], [0, 80, 100, 115, 130])).toBeLessThan(1e-12);
  });

  test("one solve for every date is right on a later one", () => {
    const surface = solveSurface({ ...spec, solver: { method: "space-time", region: [0.9, 1.1] } });
    expect(distance(queryPoint(surface, [105], { time: 0.6 }).price, bufferedValue(105, 0.4))).toBeLessThan(1e-3);
  });
});

test("a coupon that is missed today adds its own share of the Greeks", () => {
  const today = { ...single, observationTimes: [0, 0.5], coupon: [10, 25], couponLevel: [2, 1], autocallLevel: null };
  const tomorrow = { ...today, observationTimes: [0.5], coupon: 35, couponLevel: 1 };
  const [actual, expected] = [today, tomorrow].map((contract) =>
    priceOption({ market: one, contract, solver: { tolerance: 1e-5 } }),
  );
  for (const greek of ["price", "delta", "theta"] as const)
    expect(distance(actual[greek], expected[greek])).toBeLessThan(1e-3);
});

describe("a continuous knock-in", () => {
  const watched = { ...note, autocallLevel: null, coupon: 0, knockInLevel: 0.55, knockInTimes: "continuous" } as const;
  // With no vol each forward grows by half, so that only today's spots can knock the note in.
  const rising = { vols: 0, rate: 0, dividends: -Math.log(1.5), correlation: 0 };

  test.each([
    ["min", [55, 60], [54.9, 60], 54.9],
    ["max", [55, 40], [54.9, 40], 54.9],
    ["basket", [50, 60], [50, 59.8], 54.9],
  ] as const)("on a %s acts today below its level, and not on it", (underlying, on, below, level) => {
    const contract = { ...watched, underlying, initialLevels: [100, 100] };
    expect(priceOption({ market: { ...rising, spots: on }, contract }).price).toBeCloseTo(100, 9);
    expect(priceOption({ market: { ...rising, spots: below }, contract }).price).toBeCloseTo(1.5 * level, 9);
  });

  test("on a basket acts where the forwards dip below its level and come back", () => {
    const rate = { times: [0.25, 1], discountFactors: [1.2, 1] };
    const market = { spots: [60, 60], vols: 0, correlation: 0, rate };
    const contract = { ...watched, underlying: "basket", initialLevels: [100, 100] } as const;
    expect(priceOption({ market, contract }).price).toBeCloseTo(60, 9);
  });

  test.each([
    [{ underlying: "basket" }, "a continuous barrier on a basket or a best-of"],
    [{ underlying: "max" }, "a continuous barrier on a basket or a best-of"],
    [{ coupon: 2, callTimes: [0.5] }, "continuous barriers in several states"],
  ] as const)("with %j is refused by a method that would miss it", (terms, feature) => {
    const spec = { market: two, contract: { ...watched, ...terms }, solver: { method: "time-stepping" } } as const;
    expect(refusal(() => priceOption(spec)).message).toContain(feature);
  });
});
