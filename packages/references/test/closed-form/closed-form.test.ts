import fc from "fast-check";
import { expect, test } from "vitest";
import { closedForm, monteCarlo, referencePrice, type OptionTerms } from "../../src";
import { barriers, between, expectAgreement, few, markets, options } from "../support";

const SAMPLING = { tolerance: 2e-4, effort: 0.02 };
const FEW = few(6);

test("Stulz's formula agrees with sampling", () => {
  fc.assert(
    fc.property(markets(2), options(2, "min", "max"), (market, terms) => {
      expectAgreement(monteCarlo(market, terms, SAMPLING), closedForm(market, terms));
    }),
    FEW,
  );
});

test("Margrabe's formula agrees with sampling", () => {
  fc.assert(
    fc.property(markets(2), options(2, "basket"), between(0.7, 1.3), (market, option, ratio) => {
      const terms = { ...option, strike: 0, weights: [1, -ratio] };
      expectAgreement(monteCarlo(market, terms, SAMPLING), closedForm(market, terms));
    }),
    FEW,
  );
});

test("the geometric basket's formula agrees with sampling", () => {
  fc.assert(
    fc.property(markets(4), options(4, "geometric"), (market, terms) => {
      expectAgreement(monteCarlo(market, terms, SAMPLING), closedForm(market, terms));
    }),
    FEW,
  );
});

test("a barrier on another asset agrees with sampling", () => {
  fc.assert(
    fc.property(markets(2), options(2, "basket"), barriers(1), (market, option, barrier) => {
      const terms = { ...option, weights: [1, 0], barriers: [barrier] };
      expectAgreement(monteCarlo(market, terms, { tolerance: 2e-3, effort: 0.02 }), closedForm(market, terms), 1e-2);
    }),
    FEW,
  );
});

const put: OptionTerms = { payoff: "basket", type: "put", strike: 110, maturity: 2 };

test("with no vol the spots follow their forwards", () => {
  const market = { spots: [100], vols: [0], rate: 0.03 };
  expect(closedForm(market, put)?.price).toBeCloseTo(110 * Math.exp(-0.06) - 100, 10);
  expect(closedForm(market, { ...put, exercise: "american" })?.price).toBeCloseTo(10, 10);
});

test("a spot past its barrier gives the knocked value", () => {
  const market = { spots: [100], vols: [0.2], rate: 0.03 };
  const past = (knock: "in" | "out"): OptionTerms => ({
    ...put,
    rebate: 2,
    barriers: [{ asset: 0, direction: "down", knock, level: 100 }],
  });
  expect(referencePrice(market, past("out")).price).toBe(2);
  expect(referencePrice(market, past("in")).price).toBe(referencePrice(market, put).price);
});

test("no formula is offered where none applies", () => {
  expect(closedForm({ spots: [100], vols: [0.2], rate: 0.03 }, { ...put, exercise: "american" })).toBeUndefined();
});
