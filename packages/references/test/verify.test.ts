import fc from "fast-check";
import { expect, test } from "vitest";
import { judge, referencePrice, samplePoints, verifyPoints, verifyPrice, type OptionTerms, type Terms } from "../src";
import { alike, between, evenDates } from "./support";

const market = { spots: [100, 95], vols: [0.2, 0.3], rate: 0.05, correlation: 0.5 };
const put: OptionTerms = { payoff: "min", type: "put", strike: 100, maturity: 1 };
const tolerance = 1e-3;

const KINDS: Record<string, Terms> = {
  European: put,
  spread: { ...put, payoff: "basket", weights: [1, -1], strike: 3 },
  American: { ...put, exercise: "american" },
  barrier: { ...put, barriers: [{ asset: 1, direction: "down", knock: "in", level: 75 }] },
  custom: { payoff: ([a, b]) => a.map((spot, k) => Math.abs(spot - b[k])), maturity: 1 },
  autocallable: {
    payoff: "autocallable",
    notional: 100,
    initialLevels: [100, 100],
    observationTimes: [0.5, 1],
    autocallLevel: 1,
    couponLevel: 0.7,
    coupon: 4,
    memory: true,
    knockInLevel: 0.6,
  },
};

test.each(Object.entries(KINDS))("a right %s price passes and a wrong one fails", (_, terms) => {
  const { price } = referencePrice(market, terms, { tolerance: tolerance / 5, seed: 2 });
  const verdictAt = (factor: number) => verifyPrice(market, terms, { price: factor * price }, { tolerance }).verdict;
  expect([0.998, 1, 1.002].map(verdictAt)).toEqual(["fail", "pass", "fail"]);
});

test("loose bounds fail a price outside them, and pass none", () => {
  const many = alike(6, 100, 0.25, { rate: 0.05, correlation: 0.4 });
  const terms: OptionTerms = { ...put, exercise: "bermudan", exerciseTimes: evenDates(3, 1) };
  const check = (price: number) => verifyPrice(many, terms, { price }, { tolerance: 1e-4, effort: 0.003 });
  const european = check(referencePrice(many, put, { tolerance: 1e-3 }).price * 0.99);
  expect(european.verdict).toBe("fail");
  expect(check(european.reference.price).verdict).toBe("inconclusive");
});

test("a verdict holds wherever the true price lies within the reference", () => {
  fc.assert(
    fc.property(between(9.97, 10.03), between(0, 0.015), between(-1, 1), (price, uncertainty, place) => {
      const reference = {
        price: 10,
        uncertainty,
        lower: 10 - uncertainty,
        upper: 10 + uncertainty,
        method: "",
        converged: true,
      };
      const { verdict, allowed } = judge({ price }, reference, { tolerance, scale: 10 });
      const error = Math.abs(price - (10 + place * uncertainty));
      expect(verdict).not.toBe(error > allowed ? "pass" : "fail");
    }),
    { numRuns: 500 },
  );
});

test.each([NaN, Infinity])("a price of %f fails", (price) => {
  expect(verifyPrice(market, put, { price }, { tolerance }).verdict).toBe("fail");
});

test("an error estimate that is too small is pointed out", () => {
  const price = 1.0005 * referencePrice(market, put).price;
  expect(verifyPrice(market, put, { price, errorEstimate: 1e-6 }, { tolerance })).toMatchObject({
    verdict: "pass",
    reason: expect.stringContaining("estimate is too small"),
  });
});

test("one wrong point fails a region", () => {
  const quotes = samplePoints({ lower: [80, 76], upper: [120, 114] }, 4).map((spots) => ({
    spots,
    price: referencePrice({ ...market, spots }, put).price,
  }));
  const options = { tolerance, priceAtSpots: referencePrice(market, put).price };
  expect(verifyPoints(market, put, quotes, options).verdict).toBe("pass");
  const spoiled = verifyPoints(market, put, quotes.with(2, { ...quotes[2], price: quotes[2].price + 0.1 }), options);
  expect(spoiled.verdict).toBe("fail");
  expect(spoiled.points.map(({ verdict }) => verdict)).toEqual(["pass", "pass", "fail", "pass"]);
});
