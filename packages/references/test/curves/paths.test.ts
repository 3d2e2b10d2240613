import { describe, expect, test } from "vitest";
import {
  andersenBroadie,
  closedForm,
  finiteDifferences,
  longstaffSchwartz,
  monteCarlo,
  referenceGreeks,
  referencePrice,
  type OptionTerms,
  type SampledReference,
} from "../../src";
import { alike, evenDates, expectAgreement } from "../support";
import { CURVES, explicitScheme, fromForwards, SAWTOOTH, STEEP } from "./support";

const QUICK = { tolerance: 5e-4, effort: 0.03 };
const vol = 0.2;
const put: OptionTerms = { payoff: "basket", type: "put", strike: 105, maturity: 2 };
const american: OptionTerms = { ...put, exercise: "american" };
const barrier = { asset: 0, direction: "up", knock: "out", level: 108 } as const;
const knockOut: OptionTerms = { ...put, barriers: [barrier] };

/** Stricter than the stated uncertainty, which is mostly a generous allowance for the time steps. */
function expectWithinNoise({ price, standardError }: SampledReference, expected: number) {
  expect(Math.abs(price - expected)).toBeLessThan(4 * standardError + 2e-5 * expected);
  expect(standardError).toBeLessThan(4e-3 * expected);
}

describe.each(CURVES)("under a %s curve", (_, curve) => {
  const market = { spots: [100], vols: [vol], rate: curve.rate };

  test("an American put has the price of an explicit scheme", () => {
    expectAgreement(referencePrice(market, american, { effort: 0.1 }), explicitScheme(curve, { vol }, american), 2e-4);
  });

  test.each([0, 3])("a knock-out with a rebate of %f has it too", (rebate) => {
    const terms = { ...knockOut, rebate };
    const [found, expected] = [referencePrice(market, terms), explicitScheme(curve, { vol }, terms)];
    expect(closedForm(market, terms)).toBeUndefined();
    expect(found.converged).toBe(true);
    expectAgreement(found, expected, 2e-4);
    expectAgreement(finiteDifferences(market, terms, QUICK), expected, 2e-4);
    expectWithinNoise(monteCarlo(market, terms, QUICK), expected.price);
  });

  test("so has a put under local vol", () => {
    const table = { times: [0], spots: [70, 130], values: [[0.35, 0.1]] };
    const smile = (spot: number) => Math.min(0.35, Math.max(0.1, 0.35 - (spot - 70) / 240));
    const expected = explicitScheme(curve, { vol: smile }, put);
    expectAgreement(finiteDifferences({ ...market, vols: [table] }, put, QUICK), expected, 1e-3);
    expectWithinNoise(monteCarlo({ ...market, vols: [table] }, put, QUICK), expected.price);
  });

  test("the bounds enclose an American knock-out", () => {
    const terms = { ...american, barriers: [barrier] };
    expectAgreement(andersenBroadie(market, terms, { effort: 0.01 }), explicitScheme(curve, { vol }, terms), 0.1);
  });
});

test("a barrier near the spot feels the pillars inside a time step", () => {
  const market = { spots: [100], vols: [0.05], rate: SAWTOOTH.rate };
  const terms = { ...put, strike: 130, barriers: [{ ...barrier, level: 101 }] };
  const at = (spot: number) => referencePrice({ ...market, spots: [spot] }, terms, { tolerance: 1e-3 }).price;
  const price = at(100);
  expect(closedForm({ ...market, rate: 0.03 }, terms)!.price).toBeGreaterThan(1.15 * price);
  const simulated = longstaffSchwartz(market, terms, { paths: 40_000, fittingPaths: 1, dates: 8 });
  expectAgreement(simulated, { price, uncertainty: 2 * simulated.standardError }, 0.1);
  const { delta, standardErrors } = referenceGreeks(market, terms, { bump: 0.005, paths: 2 ** 15 });
  const slope = at(100.5) - at(99.5);
  expect(Math.abs(delta[0] - slope)).toBeLessThan(4 * standardErrors.delta[0]);
  expect(4 * standardErrors.delta[0]).toBeLessThan(0.08 * Math.abs(slope));
});

test("with a rebate at the touch, sampled prices feel those pillars too", () => {
  const market = { spots: [100], vols: [0.02], rate: SAWTOOTH.rate };
  const terms = { ...put, strike: 130, rebate: 1, barriers: [{ ...barrier, direction: "down", level: 99.8 } as const] };
  const [price, flat] = [market.rate, 0.03].map((rate) => finiteDifferences({ ...market, rate }, terms, QUICK).price);
  const greeks = referenceGreeks(market, terms, { assets: [], paths: 2 ** 14 });
  const sampled = [monteCarlo(market, terms, QUICK), { ...greeks, standardError: greeks.standardErrors.price }];
  for (const found of sampled) {
    expect(Math.abs(found.price - price)).toBeLessThan(4 * found.standardError);
    expect(8 * found.standardError).toBeLessThan(Math.abs(flat - price));
  }
});

test("a barrier on an asset with no vol is touched if its forward crosses it between two dates", () => {
  const market = { spots: [100, 100], vols: [vol, 0], rate: SAWTOOTH.rate, correlation: 0 };
  const peak = 100 * Math.exp(Math.max(...SAWTOOTH.rate.times.map(SAWTOOTH.integral)));
  const price = (level: number) =>
    referencePrice(market, { ...put, weights: [1, 0], barriers: [{ ...barrier, asset: 1, level }] }, { effort: 0.01 });
  expect(Math.abs(price(peak - 0.01).price)).toBeLessThan(0.1);
  expectAgreement(price(peak + 0.01), closedForm(market, { ...put, weights: [1, 0] }), 1e-2);
});

test("a knock-in on a worst-of: grid and sampling agree", () => {
  const market = { spots: [100, 95], vols: [0.2, 0.3], rate: STEEP.rate, correlation: 0.5 };
  const terms: OptionTerms = { ...put, payoff: "min", rebate: 2, barriers: [{ ...barrier, knock: "in", level: 115 }] };
  expectAgreement(finiteDifferences(market, terms, QUICK), monteCarlo(market, terms, QUICK), 5e-3);
});

test("an American call is exercised early if any forward rate before maturity is negative", () => {
  const curve = fromForwards([1, 2], [0.14, -0.08]);
  const market = { spots: [100], vols: [vol], rate: curve.rate };
  const call: OptionTerms = { ...american, type: "call" };
  expectAgreement(referencePrice(market, call), explicitScheme(curve, { vol }, call), 2e-4);
  expect(referencePrice(market, call).lower).toBeGreaterThan(
    1.05 * closedForm(market, { ...put, type: "call" })!.price,
  );
  expect(referencePrice(market, { ...call, maturity: 1 }).method).toBe("Black-Scholes formula");
});

test("a geometric basket whose powers do not add up to one has a yield that moves with the rate", () => {
  const market = { spots: [100, 1], vols: [0.15, 0.2], rate: STEEP.rate, correlation: 0 };
  const terms: OptionTerms = { ...american, payoff: "geometric", weights: [1, 0.5] };
  // The root of the second asset grows at half the rate, less an eighth of its variance.
  const yieldIntegral = (time: number) => -STEEP.integral(time) / 2 + (0.04 * time) / 8;
  const expected = explicitScheme(STEEP, { vol: Math.hypot(0.15, 0.1), yieldIntegral }, terms);
  expectAgreement(referencePrice(market, terms), expected, 2e-4);
  expectAgreement(finiteDifferences(market, terms, QUICK), expected);
});

test("a geometric basket of many assets with a barrier still has a sharp reference", () => {
  const market = alike(8, 100, 0.25, { rate: STEEP.rate, correlation: 0.4 });
  const terms: OptionTerms = { ...put, payoff: "geometric", barriers: [{ ...barrier, asset: 5, level: 125 }] };
  const found = referencePrice(market, terms);
  expect(found.converged).toBe(true);
  expectAgreement(found, monteCarlo(market, terms, QUICK), 5e-3);
});

test("the bounds enclose a Bermudan worst-of, and their controls keep them close", () => {
  const market = { spots: [100, 95], vols: [0.2, 0.3], dividends: [0.03, 0], rate: STEEP.rate, correlation: 0.5 };
  const terms: OptionTerms = { ...put, payoff: "min", exercise: "bermudan", exerciseTimes: evenDates(4, 2) };
  expectAgreement(andersenBroadie(market, terms, { effort: 0.01 }), finiteDifferences(market, terms, QUICK), 0.02);
});

test("the upper bound allows for exercise on pillars between its dates", () => {
  // The discount factor is 1 on each of the 48 dates. Between them it has twelve deep troughs, and then low peaks.
  const times = evenDates(96, 2);
  const { rate } = fromForwards(
    times,
    times.map((_, k) => (k < 24 ? 0.4 : -0.2) * (-1) ** k),
  );
  const { lower, upper } = andersenBroadie({ spots: [100], vols: [0.001], rate }, american, { effort: 0.002 });
  // So deep in the money, the put is worth its forward at any peak.
  const price = 105 * Math.exp(0.2 / 48) - 100;
  expect(lower).toBeLessThan(price);
  expect(upper).toBeGreaterThan(price);
});
