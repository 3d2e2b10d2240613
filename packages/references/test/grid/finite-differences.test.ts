import fc from "fast-check";
import { expect, test } from "vitest";
import { cevPrice, closedForm, finiteDifferences, monteCarlo, referencePrice, type OptionTerms } from "../../src";
import { alike, barriers, between, evenDates, expectAgreement, few, markets, options } from "../support";

const QUICK = { tolerance: 5e-4, effort: 0.02 };

test("two assets agree with the formulas", () => {
  fc.assert(
    fc.property(markets(2), options(2, "min", "max", "geometric"), (market, terms) => {
      expectAgreement(finiteDifferences(market, terms, QUICK), closedForm(market, terms));
    }),
    few(5),
  );
});

test("a continuous barrier with a rebate agrees with its formula", () => {
  fc.assert(
    fc.property(markets(1), options(1, "basket"), barriers(0), between(0, 3), (market, option, barrier, rebate) => {
      const terms = { ...option, barriers: [barrier], rebate };
      expectAgreement(finiteDifferences(market, terms, QUICK), closedForm(market, terms));
    }),
    few(8),
  );
});

test("a discrete barrier agrees with sampling", () => {
  fc.assert(
    fc.property(markets(2), options(2, "basket", "min"), barriers(1), (market, option, barrier) => {
      const terms = {
        ...option,
        rebate: 1,
        barriers: [{ ...barrier, monitoringTimes: evenDates(3, option.maturity) }],
      };
      expectAgreement(finiteDifferences(market, terms, QUICK), monteCarlo(market, terms, QUICK), 1e-2);
    }),
    few(3),
  );
});

// By QdFpAmericanEngine with its high-precision scheme.
test.each([
  ["put", 60.353, 440, 0.373, 0.134, 0.047, 0.9034362288733139],
  ["call", 46.917, 2020, 0.3, 0.073, 0.04, 54.88821598342778],
  ["put", 111.362, 530, 0.265, 0.046, 0.035, 18.305562668858116],
  ["call", 198.396, 3517, 0.47, 0.138, 0.086, 27.360718487636618],
  ["call", 119.166, 14, 0.715, 0.025, 0.079, 0.7445012903769124],
] as const)("an American %s at %f has QuantLib 1.29's price", (type, strike, days, vol, rate, dividend, price) => {
  const found = finiteDifferences(
    { spots: [100], vols: [vol], dividends: [dividend], rate },
    { payoff: "basket", type, strike, maturity: days / 365, exercise: "american" },
    { tolerance: 2e-5 },
  );
  expectAgreement(found, { price, uncertainty: 1e-7 * price }, 3e-5);
});

test("a corridor has the price of QuantLib 1.29's AnalyticDoubleBarrierEngine", () => {
  const found = finiteDifferences(
    { spots: [100], vols: [0.807], dividends: [0.043], rate: -0.017 },
    {
      payoff: "basket",
      type: "call",
      strike: 40.506,
      maturity: 197 / 365,
      barriers: [
        { asset: 0, direction: "down", knock: "out", level: 24.039 },
        { asset: 0, direction: "up", knock: "out", level: 210.504 },
      ],
    },
  );
  expectAgreement(found, { price: 36.044569985734526, uncertainty: 0 }, 1e-4);
});

test("an American option on two axes agrees with its reduction to one", () => {
  const market = { spots: [95, 110], vols: [0.2, 0.35], rate: 0.06, correlation: 0.3 };
  const terms: OptionTerms = { payoff: "geometric", type: "put", strike: 104, maturity: 1, exercise: "american" };
  const found = finiteDifferences(market, terms, QUICK);
  expect(found.method).toContain("×");
  expectAgreement(found, referencePrice(market, terms));
});

test("an American basket of three has the price of Kovalov, Linetsky and Marcozzi (2007), as Yang and Li quote it", () => {
  const terms: OptionTerms = { payoff: "basket", type: "put", strike: 300, maturity: 0.25, exercise: "american" };
  const found = finiteDifferences(alike(3, 100, 0.2, { rate: 0.03, correlation: 0.5 }), terms, QUICK);
  expectAgreement(found, { price: 3 * 2.94454, uncertainty: 3e-4 });
});

test("the uncertainty covers the slow convergence of an American worst-of", () => {
  // Bermudan prices on 64, 128 and 256 dates extrapolate to 0.841545, and far finer American grids to 0.841555.
  const market = { spots: [10, 11], vols: [0.25, 0.15], rate: 0.05, correlation: 0.4 };
  const terms: OptionTerms = { payoff: "min", type: "put", strike: 10, maturity: 1, exercise: "american" };
  expectAgreement(finiteDifferences(market, terms, { tolerance: 3e-4 }), { price: 0.84155, uncertainty: 6e-6 });
});

test("a straddle is exercised on both sides", () => {
  const market = { spots: [100], vols: [0.25], dividends: [0.08], rate: 0.08 };
  const straddle = { payoff: ([spot]: readonly Float64Array[]) => spot.map((s) => Math.abs(s - 100)), maturity: 2 };
  const [coarse, fine] = [24, 48].map(
    (dates) =>
      finiteDifferences(market, { ...straddle, exercise: "bermudan", exerciseTimes: evenDates(dates, 2) }).price,
  );
  const american = finiteDifferences(market, { ...straddle, exercise: "american" });
  expectAgreement(american, { price: 2 * fine - coarse, uncertainty: (fine - coarse) / 10 }, 3e-4);
});

test("a local-volatility table gives the CEV price, on a grid and by sampling", () => {
  const spots = Array.from({ length: 601 }, (_, k) => 100 * Math.exp((k - 400) / 100));
  const table = { times: [0], spots, values: [spots.map((spot) => 0.3 * Math.sqrt(100 / spot))] };
  const market = { spots: [100], vols: [table], rate: 0.04 };
  const terms: OptionTerms = { payoff: "basket", type: "put", strike: 90, maturity: 1 };
  const price = cevPrice({ ...terms, spot: 100, vol: 0.3, rate: 0.04, elasticity: 0.5 });
  expectAgreement(finiteDifferences(market, terms), { price, uncertainty: 1e-5 * price });
  expectAgreement(monteCarlo(market, terms, QUICK), { price, uncertainty: 1e-5 * price }, 5e-3);
});

test("vols that depend on time alone act as their root mean square, on two correlated assets", () => {
  const rising = { times: [0, 1], spots: [100], values: [[0.1], [0.4]] };
  const flat = alike(2, 100, Math.sqrt(0.07), { rate: 0.03, correlation: -0.6 });
  const terms: OptionTerms = { payoff: "max", type: "call", strike: 105, maturity: 1 };
  expectAgreement(finiteDifferences({ ...flat, vols: [rising, rising] }, terms, QUICK), closedForm(flat, terms));
});

test("too many assets are refused", () => {
  const terms: OptionTerms = { payoff: "min", type: "put", strike: 100, maturity: 1 };
  expect(() => finiteDifferences(alike(7, 100, 0.2, { rate: 0, correlation: 0.3 }), terms)).toThrow(/do not fit/);
});

test("an American call on a minimum has the same price whether or not its ridge lies on nodes", () => {
  const market = { spots: [118, 83.1], vols: [0.761, 0.427], rate: 0.0472, correlation: 0.516 };
  const terms: OptionTerms = { payoff: "min", type: "call", strike: 22.881, maturity: 1.57, exercise: "american" };
  // By an explicit scheme in the ratio of the spots, extrapolated from 80 and 120 nodes a deviation.
  const price = 60.96435;
  expect(finiteDifferences(market, terms, QUICK).price).toBeCloseTo(price, 3);
  // A barrier out of reach takes the first axis.
  const barrier = { asset: 0, direction: "up", knock: "out", level: 1e9 } as const;
  const crossed = finiteDifferences(market, { ...terms, barriers: [barrier] }, QUICK);
  expect(Math.abs(crossed.price - price)).toBeLessThan(crossed.uncertainty);
});
