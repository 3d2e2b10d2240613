import { expect, test } from "vitest";
import {
  blackScholes,
  closedForm,
  finiteDifferences,
  gaussHermite,
  monteCarlo,
  referenceGreeks,
  referencePrice,
  type OptionTerms,
} from "../../src";
import { evenDates, expectAgreement } from "../support";
import { CURVES, DENSE, fromForwards, STEEP } from "./support";

const QUICK = { tolerance: 3e-4, effort: 0.02 };
const put: OptionTerms = { payoff: "basket", type: "put", strike: 105, maturity: 2 };
const one = { spots: [100], vols: [0.25], dividends: [0.02] };
const two = { spots: [100, 95], vols: [0.25, 0.35], dividends: [0.02, 0], correlation: 0.4 };
const barrier = { asset: 0, direction: "up", knock: "out", level: 120 } as const;

test.each([
  ["one pillar", { times: [0.5], zeroRates: [0.04] }],
  ["one discount factor", { times: [3], discountFactors: [Math.exp(-0.12)] }],
  ["1,000 equal zero rates", { times: evenDates(1000, 3), zeroRates: Array(1000).fill(0.04) }],
  ["a bend after maturity", { times: [2, 3], zeroRates: [0.04, 0.09] }],
])("a curve with %s is the flat rate", (_, rate) => {
  for (const rights of [{}, { barriers: [barrier], rebate: 2 }, { exercise: "american" } as const]) {
    const [found, flat] = [rate, 0.04].map((rate) => referencePrice({ ...one, rate }, { ...put, ...rights }, QUICK));
    expect(found.method).toBe(flat.method);
    expect(found.price).toBeCloseTo(flat.price, 10);
  }
});

test.each([0.2, 0.4, 1, 1.7, 5])("a European of %f years is Black-Scholes at its zero rate", (maturity) => {
  const terms = { ...put, maturity };
  const { price } = blackScholes({
    ...terms,
    spot: 100,
    vol: 0.25,
    dividend: 0.02,
    rate: STEEP.integral(maturity) / maturity,
  });
  const { times } = STEEP.rate;
  for (const rate of [STEEP.rate, { times, discountFactors: times.map((time) => Math.exp(-STEEP.integral(time))) }])
    expect(closedForm({ ...one, rate }, terms)?.price).toBeCloseTo(price, 11);
});

test.each<[string, typeof finiteDifferences, Partial<OptionTerms>]>([
  ["Stulz's formula", referencePrice, { payoff: "max" }],
  [
    "a geometric basket of powers that do not add up to one",
    referencePrice,
    { payoff: "geometric", weights: [1.4, -0.3] },
  ],
  ["quadrature", gaussHermite, { weights: [0.5, 0.5] }],
  ["conditional sampling", monteCarlo, { weights: [0.5, 0.5] }],
  ["sampling a worst-of", monteCarlo, { payoff: "min", type: "call" }],
  ["a grid", finiteDifferences, { payoff: "min" }],
])("%s sees only the zero rate of a European", (_, method, change) => {
  const [found, flat] = [DENSE.rate, DENSE.integral(2) / 2].map((rate) =>
    method({ ...two, rate }, { ...put, ...change }, QUICK),
  );
  expect(found.price).toBeCloseTo(flat.price, 8);
});

test.each(CURVES)("discrete barriers on two assets: grid and sampling agree under a %s curve", (_, { rate }) => {
  const monitoringTimes = [0.4, 0.9, 1.5];
  const barriers = [
    { ...barrier, monitoringTimes },
    { ...barrier, asset: 1, level: 140, monitoringTimes },
  ];
  const terms: OptionTerms = { ...put, payoff: "min", barriers, rebate: 3 };
  expectAgreement(finiteDifferences({ ...two, rate }, terms, QUICK), monteCarlo({ ...two, rate }, terms, QUICK));
});

test("sampled Greeks are those of Black-Scholes at the zero rate", () => {
  const exact = blackScholes({ ...put, spot: 100, vol: 0.25, dividend: 0.02, rate: STEEP.integral(2) / 2 });
  const { delta, gamma } = referenceGreeks({ ...one, rate: STEEP.rate }, put, { bump: 1e-3, paths: 16 });
  expect(delta[0]).toBeCloseTo(exact.delta, 5);
  expect(gamma[0][0]).toBeCloseTo(exact.gamma, 6);
});

// With no vol the forward rises at 10% for a year, and is back at 100 after two.
const hump = { spots: [100], vols: [0], rate: fromForwards([1, 2], [0.1, -0.1]).rate };

test("a forward that crosses a barrier and comes back has touched it", () => {
  const terms = { ...put, rebate: 3 };
  const price = (change: object) =>
    closedForm(hump, { ...terms, barriers: [{ ...barrier, level: 108, ...change }] })?.price;
  expect(price({})).toBeCloseTo(3 / 1.08, 12);
  expect(price({ knock: "in" })).toBeCloseTo(5, 12);
  expect(price({ level: 111 })).toBeCloseTo(5, 12);
  expect(price({ monitoringTimes: [0.5, 1.5] })).toBeCloseTo(5, 12);
});

test("a forward that first moves away from a barrier touches it later", () => {
  const barriers = [{ ...barrier, direction: "down", level: 96 } as const];
  expect(closedForm(hump, { ...put, maturity: 3, barriers, rebate: 3 })?.price).toBeCloseTo(3 / 0.96, 12);
});

test("with no vol an American is exercised at the best pillar of a thousand", () => {
  const market = { spots: [100], vols: [0], rate: DENSE.rate };
  const best = Math.max(...DENSE.rate.times.map((time) => 105 * Math.exp(-DENSE.integral(time)) - 100));
  expect(closedForm(market, { ...put, exercise: "american" })?.price).toBeCloseTo(best, 11);
});
