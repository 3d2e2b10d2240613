import { describe, expect, test } from "vitest";
import { finiteDifferences, referencePrice, type AutocallableTerms, type Market, type OptionTerms } from "../../src";
import { asTables } from "../simulation/support";
import { evenDates, expectAgreement } from "../support";

const one: Market = { spots: [96], vols: [0.3], dividends: [0.02], rate: 0.04 };
const two: Market = { spots: [96, 104], vols: [0.3, 0.2], dividends: [0.02, 0], rate: 0.04, correlation: 0.4 };
const bond = 100 * Math.exp(-0.04);
const quick = { tolerance: 1e-3 };

function noteOn({ spots }: Market, terms: Partial<AutocallableTerms>): AutocallableTerms {
  return {
    payoff: "autocallable",
    notional: 100,
    initialLevels: spots.map(() => 100),
    observationTimes: [1],
    autocallLevel: null,
    couponLevel: 0,
    coupon: 0,
    memory: false,
    knockInLevel: 0.75,
    ...terms,
  };
}

describe.each([
  ["constant vols", (market: Market) => market],
  ["vol tables", asTables],
])("under %s", (_, written) => {
  test.each<[OptionTerms["payoff"], Partial<AutocallableTerms>]>([
    ["min", {}],
    ["max", { underlying: "max" }],
    ["basket", { underlying: "basket", weights: [3, 1] }],
  ])("a geared note with upside on the %s is a bond, a call spread and a short put spread", (payoff, underlying) => {
    const weights = payoff === "basket" ? [0.75, 0.25] : undefined;
    const option = (type: "call" | "put", strike: number): number =>
      referencePrice(two, { payoff, weights, type, strike, maturity: 1 }, { tolerance: 1e-6 }).price;
    const calls = option("call", 100) - option("call", 120);
    const puts = option("put", 90) - option("put", 65);
    // The lag is discounted at the rate, and all the time until payment at the spread.
    const price = (bond + 1.5 * calls - 4 * puts) * Math.exp(-0.04 * 0.5 - 0.03 * 1.5);
    const terms = { knockInLevel: 0.9, strike: 0.9, gearing: 4, participation: 1.5, cap: 0.2 };
    const note = noteOn(two, { ...underlying, ...terms, paymentTimes: [1.5], creditSpread: 0.03 });
    expectAgreement(referencePrice(written(two), note, quick), { price, uncertainty: 1e-4 });
  });

  test("a continuous knock-in is a short down-and-in put, and the final premium is its rebate", () => {
    const barriers = [{ asset: 0, direction: "down", knock: "in", level: 75 }] as const;
    const put = (rebate: number): number =>
      referencePrice(one, { payoff: "basket", type: "put", strike: 100, maturity: 1, barriers, rebate }).price;
    const note = noteOn(one, { knockInTimes: "continuous", finalPremium: 8 });
    const price = bond - put(0) + (put(8) - put(0));
    expectAgreement(referencePrice(written(one), note, quick), { price, uncertainty: 0 });
  });
});

test.each([
  ["monthly", evenDates(12, 1)],
  ["continuous", undefined],
])("a worst-of with a %s knock-in is a bond less a put with a barrier on each asset", (_, monitoringTimes) => {
  const barriers = [0, 1].map(
    (asset) => ({ asset, direction: "down", knock: "in", level: 75, monitoringTimes }) as const,
  );
  const put = finiteDifferences(
    two,
    { payoff: "min", type: "put", strike: 100, maturity: 1, barriers },
    { tolerance: 2e-3 },
  );
  const note = noteOn(two, { knockInTimes: monitoringTimes ?? "continuous" });
  expectAgreement(referencePrice(two, note, quick), { ...put, price: bond - put.price });
});

test.each(["max", "basket"] as const)("the %s of assets that move as one knocks in as that one does", (underlying) => {
  const spots = underlying === "max" ? [96, 80] : [106, 86];
  const twins = { spots, vols: [0.3, 0.3], dividends: [0.02, 0.02], rate: 0.04, correlation: 1 };
  const barriers = [{ asset: 0, direction: "down", knock: "in", level: 75 }] as const;
  const put = referencePrice(one, { payoff: "basket", type: "put", strike: 100, maturity: 1, barriers });
  const note = noteOn(twins, { underlying, knockInTimes: "continuous" });
  expectAgreement(referencePrice(twins, note, quick), { price: bond - put.price, uncertainty: 0 });
});

test("a note that has knocked in, or does so today, is a bond less a plain put", () => {
  const put = referencePrice(one, { payoff: "basket", type: "put", strike: 100, maturity: 1 });
  for (const state of [{ knockedIn: true }, { knockInLevel: 0.97, knockInTimes: [0] }]) {
    const note = noteOn(one, { finalPremium: 8, ...state });
    expectAgreement(referencePrice(one, note, quick), { price: bond - put.price, uncertainty: 0 });
  }
});

test("exactly at its levels a note pays its coupon, and does not knock in", () => {
  const market = { spots: [70], vols: [0], rate: 0 };
  const note = noteOn(market, { couponLevel: 0.7, coupon: 5, knockInLevel: 0.7, knockInTimes: "continuous" });
  expect(referencePrice(market, note).price).toBeCloseTo(105, 10);
});

test.each<[Partial<AutocallableTerms>, RegExp]>([
  [{ coupon: [1, 2] }, /coupon must be a number, or a list with one for each of the 1 observations/],
  [{ weights: [1] }, /weights need the underlying basket/],
  [{ callTimes: [0.5] }, /callTimes must be a list of times from observationTimes/],
  [{ knockInTimes: [1.5] }, /knockInTimes must be/],
  [{ couponsOwed: 2 }, /couponsOwed needs a note with memory/],
  [{ strike: 0 }, /strike must be positive/],
])("%o is refused by name", (terms, message) => {
  expect(() => referencePrice(one, noteOn(one, terms))).toThrow(message);
});
