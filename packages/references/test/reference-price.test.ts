import fc from "fast-check";
import { expect, test } from "vitest";
import { blackScholes, referencePrice, type OptionTerms } from "../src";
import { alike, barriers, evenDates, expectAgreement, few, markets, options } from "./support";

const QUICK = { tolerance: 3e-3, effort: 0.02 };

test("more rights to exercise are never worth less", () => {
  fc.assert(
    fc.property(markets(2), options(2, "basket", "min", "max"), (market, terms) => {
      const [european, bermudan, american] = (
        [{}, { exercise: "bermudan", exerciseTimes: evenDates(4, terms.maturity) }, { exercise: "american" }] as const
      ).map((rights) => referencePrice(market, { ...terms, ...rights }, QUICK));
      expect(bermudan.upper).toBeGreaterThanOrEqual(european.lower);
      expect(american.upper).toBeGreaterThanOrEqual(bermudan.lower);
    }),
    few(4),
  );
});

test("a knock-in and its knock-out add up to the plain option", () => {
  fc.assert(
    fc.property(markets(2), options(2, "basket", "max"), barriers(0), (market, terms, barrier) => {
      const [knockIn, knockOut] = (["in", "out"] as const).map((knock) =>
        referencePrice(market, { ...terms, barriers: [{ ...barrier, knock }] }, QUICK),
      );
      const sum = { price: knockIn.price + knockOut.price, uncertainty: knockIn.uncertainty + knockOut.uncertainty };
      expectAgreement(referencePrice(market, terms), sum, 1e-2);
    }),
    few(3),
  );
});

test.each(["basket", "min", "max"] as const)("a %s of identical assets is that asset", (payoff) => {
  const weights = payoff === "basket" ? [0.2, 0.3, 0.5] : undefined;
  const terms: OptionTerms = { payoff, type: "call", strike: 95, maturity: 1, weights };
  const { price } = blackScholes({ ...terms, spot: 100, vol: 0.3, rate: 0.02 });
  expectAgreement(referencePrice(alike(3, 100, 0.3, { rate: 0.02, correlation: 1 }), terms), {
    price,
    uncertainty: 1e-9,
  });
});

test("an asset with no vol only moves the strike", () => {
  const { price } = blackScholes({
    type: "put",
    spot: 100,
    strike: 150 - 50 * Math.exp(0.04),
    maturity: 1,
    vol: 0.3,
    rate: 0.04,
  });
  const found = referencePrice(
    { spots: [100, 50], vols: [0.3, 0], rate: 0.04, correlation: 0.5 },
    { payoff: "basket", type: "put", strike: 150, maturity: 1 },
  );
  expectAgreement(found, { price, uncertainty: 1e-9 });
});

test("a reference that runs out of work says so, and repeats exactly", () => {
  const run = () =>
    referencePrice(
      alike(6, 100, 0.3, { rate: 0.02, correlation: 0.2 }),
      { payoff: "min", type: "put", strike: 100, maturity: 1 },
      { tolerance: 1e-8, effort: 1e-3 },
    );
  expect(run().converged).toBe(false);
  expect(run()).toEqual(run());
});
