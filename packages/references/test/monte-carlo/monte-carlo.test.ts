import fc from "fast-check";
import { expect, test } from "vitest";
import {
  blackScholes,
  closedForm,
  finiteDifferences,
  gaussHermite,
  monteCarlo,
  referenceGreeks,
  type AutocallableTerms,
  type OptionTerms,
} from "../../src";
import { alike, evenDates, expectAgreement, few, markets, options } from "../support";

const QUICK = { tolerance: 3e-4, effort: 0.02 };

test("sampling agrees with quadrature", () => {
  fc.assert(
    fc.property(markets(3), options(3, "basket"), (market, terms) => {
      expectAgreement(monteCarlo(market, terms, QUICK), gaussHermite(market, terms));
    }),
    few(4),
  );
});

test("a custom payoff, sampled plainly, agrees with the built-in one, sampled conditionally", () => {
  const payoff = ([a, b, c]: readonly Float64Array[]) =>
    a.map((spot, k) => Math.max(0, 100 - Math.min(spot, b[k], c[k])));
  fc.assert(
    fc.property(markets(3), (market) => {
      expectAgreement(
        monteCarlo(market, { payoff, maturity: 1 }, { ...QUICK, tolerance: 2e-3 }),
        monteCarlo(market, { payoff: "min", type: "put", strike: 100, maturity: 1 }, QUICK),
        5e-3,
      );
    }),
    few(3),
  );
});

test("the standard error is the spread over seeds", () => {
  const market = { spots: [100, 90], vols: [0.3, 0.45], rate: 0.02, correlation: -0.3 };
  const terms: OptionTerms = { payoff: "max", type: "call", strike: 110, maturity: 2 };
  const exact = closedForm(market, terms)!.price;
  const scores = Array.from({ length: 40 }, (_, seed) => {
    const { price, standardError } = monteCarlo(market, terms, { effort: 1e-5, seed });
    return (price - exact) / standardError;
  });
  const spread = Math.hypot(...scores) / Math.sqrt(scores.length);
  expect(spread).toBeGreaterThan(0.6);
  expect(spread).toBeLessThan(1.6);
});

test("a call whose value lies in rare paths is not underpriced", () => {
  const market = alike(2, 100, 1, { rate: 0.05, correlation: 0.2 });
  const terms: OptionTerms = { payoff: "max", type: "call", strike: 300, maturity: 10 };
  expectAgreement(monteCarlo(market, terms, QUICK), closedForm(market, terms));
});

test("the uncertainty covers the slow bias of steps over a jagged table", () => {
  const values = [
    [0.263, 0.239, 0.403, 0.221, 0.195],
    [0.449, 0.22, 0.281, 0.315, 0.277],
  ];
  const market = { spots: [96], rate: 0.03, vols: [{ times: [0, 10], spots: [70, 95, 100, 105, 140], values }] };
  const terms: OptionTerms = { payoff: "basket", type: "put", strike: 100, maturity: 10 };
  expectAgreement(monteCarlo(market, terms, QUICK), finiteDifferences(market, terms, { tolerance: 3e-3 }), 0.1);
});

const note: AutocallableTerms = {
  payoff: "autocallable",
  notional: 100,
  initialLevels: [100, 100, 100],
  observationTimes: evenDates(4, 2),
  autocallLevel: 1,
  couponLevel: 0.7,
  coupon: 4,
  memory: false,
  knockInLevel: 0.6,
};

test("a note with one observation is a sum of digitals", () => {
  const terms = { ...note, initialLevels: [100], observationTimes: [2] };
  const put = (strike: number) => blackScholes({ type: "put", spot: 100, strike, maturity: 2, vol: 0.3, rate: 0.03 });
  const below = (strike: number) => -put(strike).rho / (2 * strike);
  const price = 104 * Math.exp(-0.06) - 4 * below(70) - 40 * below(60) - put(60).price;
  expectAgreement(monteCarlo({ spots: [100], vols: [0.3], rate: 0.03 }, terms), { price, uncertainty: 1e-10 });
});

test.each([false, true])("a note's conditional price is that of its plain paths (memory: %s)", (memory) => {
  const market = { spots: [96, 103, 88], vols: [0.25, 0.3, 0.22], rate: 0.035, correlation: 0.55 };
  const plain = referenceGreeks(market, { ...note, memory }, { smoothing: false, assets: [], paths: 2 ** 17 });
  const found = monteCarlo(market, { ...note, memory }, QUICK);
  expectAgreement(found, { price: plain.price, uncertainty: 4 * plain.standardErrors.price }, 3e-3);
});

test("sampled Greeks are those of the formula", () => {
  const market = { spots: [100, 90], vols: [0.3, 0.2], rate: 0.02, correlation: 0.4 };
  const terms: OptionTerms = { payoff: "min", type: "put", strike: 95, maturity: 1 };
  const at = (a: number, b: number) => closedForm({ ...market, spots: [100 + a, 90 + b] }, terms)!.price;
  const { delta, gamma } = referenceGreeks(market, terms, { bump: 0.002, paths: 2 ** 16 });
  expect(delta[0]).toBeCloseTo((at(0.1, 0) - at(-0.1, 0)) / 0.2, 4);
  expect(delta[1]).toBeCloseTo((at(0, 0.1) - at(0, -0.1)) / 0.2, 4);
  expect(gamma[1][1]).toBeCloseTo((at(0, 0.1) - 2 * at(0, 0) + at(0, -0.1)) / 0.01, 3);
  expect(gamma[0][1]).toBeCloseTo((at(0.1, 0.1) - at(0.1, -0.1) - at(-0.1, 0.1) + at(-0.1, -0.1)) / 0.04, 3);
});

test("a note's Greeks a week before an observation are far steadier with smoothing, and agree", () => {
  const market = { spots: [99, 106, 108], vols: [0.25, 0.3, 0.22], rate: 0.035, correlation: 0.55 };
  const terms = { ...note, observationTimes: [0.02, 0.5] };
  const [plain, smooth] = [false, true].map((smoothing) =>
    referenceGreeks(market, terms, { smoothing, assets: [0], bump: 0.002, paths: 2 ** 14 }),
  );
  expect(Math.abs(smooth.price - plain.price)).toBeLessThan(4 * plain.standardErrors.price);
  expect(Math.abs(smooth.delta[0] - plain.delta[0])).toBeLessThan(4 * plain.standardErrors.delta[0]);
  expect(smooth.standardErrors.gamma[0][0]).toBeLessThan(plain.standardErrors.gamma[0][0] / 20);
});

test("early exercise is refused", () => {
  const terms: OptionTerms = { payoff: "basket", type: "put", strike: 100, maturity: 1, exercise: "american" };
  expect(() => monteCarlo({ spots: [100], vols: [0.2], rate: 0.03 }, terms)).toThrow(/andersenBroadie/);
});
