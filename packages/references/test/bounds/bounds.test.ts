import fc from "fast-check";
import { expect, test } from "vitest";
import { andersenBroadie, longstaffSchwartz, referencePrice, type OptionTerms } from "../../src";
import { alike, evenDates, expectAgreement, few, markets, options } from "../support";

test("the bounds enclose the dense grid's price", () => {
  fc.assert(
    fc.property(markets(2), options(2, "basket", "min", "max"), (market, option) => {
      const terms: OptionTerms = { ...option, exercise: "bermudan", exerciseTimes: evenDates(4, option.maturity) };
      const grid = referencePrice(market, terms, { tolerance: 5e-4, effort: 0.02 });
      expectAgreement(andersenBroadie(market, terms, { effort: 0.008 }), grid, 0.1);
    }),
    few(4),
  );
});

test("the bounds enclose the five-asset max call of Becker, Cheridito and Jentzen (2019, table 1)", () => {
  const market = alike(5, 100, 0.2, { rate: 0.05, dividends: Array(5).fill(0.1), correlation: 0 });
  const terms: OptionTerms = {
    payoff: "max",
    type: "call",
    strike: 100,
    maturity: 3,
    exercise: "bermudan",
    exerciseTimes: evenDates(9, 3),
  };
  expectAgreement(andersenBroadie(market, terms, { effort: 0.01 }), { price: 26.156, uncertainty: 0.018 }, 0.02);
});

const market = { spots: [100], vols: [0.25], dividends: [0.05], rate: 0.075 };
const american: OptionTerms = { payoff: "basket", type: "put", strike: 100, maturity: 1, exercise: "american" };
/** Andersen, Lake and Offengenden (2015). */
const AMERICAN = 8.584935827;

test("the bounds allow for the dates between their own", () => {
  expectAgreement(andersenBroadie(market, american, { effort: 0.02 }), { price: AMERICAN, uncertainty: 0 }, 0.02);
});

test("Longstaff-Schwartz lies a little below the true price", () => {
  const { lower, price, standardError } = longstaffSchwartz(market, american, { paths: 20_000 });
  expect(lower).toBeCloseTo(price - 1.96 * standardError, 10);
  expect(lower).toBeLessThan(AMERICAN);
  expect(price).toBeGreaterThan(0.99 * AMERICAN);
});

test("a rule fitted on very few paths gains nothing from hindsight", () => {
  const { lower } = longstaffSchwartz(market, american, { paths: 10_000, fittingPaths: 100 });
  expect(lower).toBeLessThan(AMERICAN);
});

test("the upper bound allows for a ridge that its dates miss", () => {
  const market = {
    spots: [110, 121, 108, 118, 102],
    vols: [0.01, 0.9, 0.661, 0.506, 0.356],
    rate: 0.0335,
    correlation: 0.999,
  };
  const put = { payoff: "max", type: "put", strike: 328.79, maturity: 3.91, exercise: "american" } as const;
  // With five more assets, which can only lower the price, waiting until the first asset leads earns 210.8 ± 0.2.
  expect(andersenBroadie(market, put, { effort: 0.02 }).upper).toBeGreaterThan(211);
});
