import { expect, test } from "vitest";
import {
  andersenBroadie,
  blackScholes,
  closedForm,
  finiteDifferences,
  gaussHermite,
  monteCarlo,
  referencePrice,
  verifyPoints,
  type Market,
  type OptionTerms,
} from "../../src";
import { explicitScheme, fromForwards } from "../curves/support";
import { expectAgreement } from "../support";
import { CALL, exactly, LIGHT, PUT } from "./support";

/** Vols of 40% then 10%, and of 10% then 30%, with the change at half a year. */
const FALLING = { times: [0.5, 0.75], implied: [0.4, Math.sqrt(0.0825 / 0.75)] };
const RISING = { times: [0.5, 2], implied: [0.1, Math.sqrt(0.14 / 2)] };
const QUANTO = { rate: 0.01, fxVol: 0.2, correlation: -0.6 };

test("an exchange option under term structures and a quanto has the total covariance and the adjusted forwards", () => {
  const market: Market = {
    spots: [100, 95],
    vols: [FALLING, RISING],
    rate: 0.05,
    correlation: 0.8,
    quanto: [QUANTO, null],
  };
  const terms = { ...CALL, strike: 0, weights: [1, -1] };
  const variance = 0.085 + 0.05 - 2 * 0.8 * 0.035;
  const spot = 100 * Math.exp(0.01 + 0.12 * 0.25 - 0.05);
  const exact = exactly(blackScholes({ ...CALL, spot, strike: 95, vol: Math.sqrt(variance), rate: 0 }).price);
  expectAgreement(referencePrice(market, terms), exact, 1e-6);
  expectAgreement(gaussHermite(market, terms), exact, 1e-4);
  expectAgreement(finiteDifferences(market, terms), exact, 1e-4);
  expectAgreement(monteCarlo(market, terms, LIGHT), exact);
});

test.each<[string, OptionTerms]>([
  ["a barrier", { ...CALL, barriers: [{ asset: 0, direction: "up", knock: "out", level: 140 }] }],
  ["early exercise", { ...PUT, exercise: "american" }],
])("with no rates, a term structure only changes the clock of %s", (_, terms) => {
  const exact = closedForm({ spots: [100], vols: [Math.sqrt(0.085)], rate: 0 }, terms);
  const market = { spots: [100], vols: [FALLING], rate: 0 };
  expectAgreement(finiteDifferences(market, terms), exact, 1e-4);
  expectAgreement(andersenBroadie(market, terms, { effort: 0.01 }), exact, 0.5);
  if (!terms.exercise) expectAgreement(monteCarlo(market, terms, LIGHT), exact, 3e-2);
});

test.each([-1e-7, 1e-7])("a table that jumps within %f of a date is the term structure that it spells out", (gap) => {
  const times = [0.5, 0.5 + gap].sort((a, b) => a - b);
  const table = { times, spots: [50, 200], values: [0.4, 0.1].map((vol) => [vol, vol]) };
  const [jumping, term] = [table, FALLING].map((vol): Market => ({
    spots: [100],
    vols: [vol],
    rate: 0.05,
    quanto: [QUANTO],
  }));
  const bermudan: OptionTerms = { ...CALL, exercise: "bermudan", exerciseTimes: [0.5] };
  expectAgreement(referencePrice(jumping, bermudan), referencePrice(term, bermudan), 2e-4);
  expectAgreement(andersenBroadie(jumping, bermudan, { effort: 0.01 }), referencePrice(term, bermudan), 0.1);
  expectAgreement(monteCarlo(jumping, CALL, LIGHT), closedForm(term, CALL), 1e-2);
});

test("a quanto's drift follows its local vol", () => {
  // The grid adds it to the convection, and the paths shift their normals.
  const skew = { times: [0], spots: [50, 150], values: [[0.5, 0.15]] };
  const market = { spots: [100], vols: [skew], rate: 0.05, quanto: [{ ...QUANTO, fxVol: 0.5 }] };
  expectAgreement(monteCarlo(market, PUT, { tolerance: 2e-3, effort: 0.04 }), finiteDifferences(market, PUT), 5e-3);
});

test("an American put under a yield curve has the price of an explicit scheme", () => {
  const [rates, yields] = [fromForwards([2], [0.05]), fromForwards([0.3, 0.7, 1], [0.12, -0.03, 0.06])];
  const market = { spots: [100], vols: [0.25], rate: 0.05, dividends: [{ yield: yields.rate }] };
  const barriers = [{ asset: 0, direction: "down", knock: "out", level: 90 }] as const;
  for (const terms of [{ ...PUT, exercise: "american" } as const, { ...CALL, barriers }]) {
    const scheme = explicitScheme(rates, { vol: 0.25, yieldIntegral: yields.integral }, terms);
    expectAgreement(referencePrice(market, terms), scheme, 5e-4);
  }
});

test("forwards are met, and the yields that they imply stay put at other spots", () => {
  const dividends = [{ times: [0.25, 0.5], forwards: [99, 101] }];
  const market = { spots: [100], vols: [0.2], rate: 0.05, dividends, quanto: [QUANTO] };
  const growth = 1.01 * (101 / 99) ** 2 * Math.exp(0.12 * 0.2 - 0.05);
  const priceAt = (spot: number) => blackScholes({ ...CALL, spot: spot * growth, vol: 0.2, rate: 0.05 }).price;
  const quotes = [100, 80].map((spot) => ({ spots: [spot], price: priceAt(spot) }));
  expect(verifyPoints(market, CALL, quotes, { tolerance: 1e-8, priceAtSpots: priceAt(100) }).verdict).toBe("pass");
});

test.each<[string, object]>([
  ["vols[0] falls between the times 0.5 and 1", { vols: [{ times: [0.5, 1], implied: [0.4, 0.2] }] }],
  ["vols[0].implied must hold one number", { vols: [{ times: [0.5, 1], implied: [0.4] }] }],
  ["dividends[0].forwards[0] must be a positive", { dividends: [{ times: [1], forwards: [0] }] }],
  ["dividends[0].cash[0] must have", { dividends: [{ cash: [{ time: 1, amount: -1 }] }] }],
  ["dividends[0].yield must be", { dividends: [{ yield: "2%" }] }],
  ["dividendModel must be one of", { dividendModel: "forward" }],
  ["quanto must hold", { quanto: [] }],
  ["quanto[0].correlation must lie", { quanto: [{ ...QUANTO, correlation: 2 }] }],
])("bad input is named: %s", (words, change) => {
  expect(() => referencePrice({ spots: [100], vols: [0.2], rate: 0, ...change }, CALL)).toThrow(words);
});
