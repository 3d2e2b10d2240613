import { describe, expect, test } from "vitest";
import { monteCarlo, referencePrice, verifyPoints, verifyPrice, type AutocallableTerms } from "../../src";
import { SKEW, skewAt } from "../simulation/support";
import { alike, evenDates, expectAgreement } from "../support";
import { LATTICE_ERROR, latticePrice, offNode } from "./lattice";

const observationTimes = [0.25, 0.5, 0.75, 1];
const phoenix: AutocallableTerms = {
  payoff: "autocallable",
  notional: 100,
  initialLevels: [100],
  observationTimes,
  autocallLevel: offNode(1.05),
  couponLevel: offNode(0.9),
  coupon: 3,
  memory: true,
  knockInLevel: offNode(0.8),
};
const NOTES: [string, Partial<AutocallableTerms>][] = [
  ["running phoenix", { couponsOwed: 6, coupon: [2, 3, 4, 5], couponLevel: [1, 0.9, 0.8, 0.9].map(offNode) }],
  [
    "step-down snowball",
    {
      autocallLevel: [null, offNode(1.05), offNode(1), offNode(0.95)],
      autocallPremium: [0, 6, 9, 12],
      coupon: 0,
      finalPremium: 12,
      knockInTimes: observationTimes,
    },
  ],
  ["knocked-in fixed-coupon note", { couponLevel: 0, memory: false, knockedIn: true, creditSpread: 0.02 }],
  ["callable phoenix", { autocallLevel: null, callTimes: observationTimes, autocallPremium: 1, knockInTimes: [0.5] }],
];

const skewed = { spots: [100], vols: [SKEW], dividends: [0.01], rate: 0.03 };
const onLattice = (note: AutocallableTerms, vol = skewAt) => ({
  price: latticePrice({ vol, rate: 0.03, dividend: 0.01 }, note),
  uncertainty: LATTICE_ERROR,
});

describe.each([
  ["a constant vol", 0.25, () => 0.25],
  ["skew", SKEW, skewAt],
])("under %s", (_, vol, volAt) => {
  test.each(NOTES)("a %s has the price of a lattice", (_, terms) => {
    const note = { ...phoenix, ...terms };
    const found = referencePrice({ ...skewed, vols: [vol] }, note, { tolerance: 1e-3, effort: 0.03 });
    expectAgreement(found, onLattice(note, volAt), 1.2e-3);
  });
});

test("the stated uncertainty holds for every seed, and is not many times too wide", () => {
  const { price } = onLattice(phoenix);
  const shares = Array.from({ length: 12 }, (_, seed) => {
    const found = monteCarlo(skewed, phoenix, { seed, effort: 0.001 });
    return Math.abs(found.price - price) / found.uncertainty;
  });
  expect(Math.max(...shares)).toBeLessThan(1);
  expect(Math.max(...shares)).toBeGreaterThan(0.1);
});

test("the bounds of a callable note on three assets hold its price from a dense grid", () => {
  const correlation = [
    [1, 0.85, 0.92],
    [0.85, 1, 0.75],
    [0.92, 0.75, 1],
  ];
  const market = { ...alike(3, 100, 0, { rate: 0.04, correlation }), vols: [0.22, 0.27, 0.28] };
  const note = {
    ...phoenix,
    initialLevels: market.spots,
    observationTimes: evenDates(16, 2),
    autocallLevel: null,
    callTimes: [0.5, 0.75, 1, 1.25, 1.5, 1.75],
    couponLevel: 0.75,
    coupon: 1.3,
    memory: false,
    knockInLevel: 0.6,
  };
  const found = referencePrice({ ...market, dividends: [0.015, 0.015, 0.015] }, note, {
    tolerance: 2e-3,
    effort: 0.1,
  });
  // By Fourier steps on 320³ nodes.
  expectAgreement(found, { price: 97.46759, uncertainty: 0.0023 });
});

test("with no vol the issuer calls at once if the coupon is above the rate, and never if it is below", () => {
  const note = { ...phoenix, autocallLevel: null, couponLevel: 0, callTimes: [0.5, 0.75] };
  const discounts = observationTimes.map((time) => Math.exp(-0.03 * time));
  const priceAt = (coupon: number): number => referencePrice({ ...skewed, vols: [0] }, { ...note, coupon }).price;
  expect(priceAt(3)).toBeCloseTo(3 * discounts[0] + 103 * discounts[1], 10);
  expect(priceAt(0)).toBeCloseTo(100 * discounts[3], 10);
  expect(() => monteCarlo(skewed, note)).toThrow(/issuer calls.*referencePrice/);
});

test.each([NOTES[0], NOTES[3]])("a %s under skew passes at its price, and fails three tolerances away", (_, terms) => {
  const note = { ...phoenix, ...terms };
  const { price } = onLattice(note);
  const verdicts = [0.997, 1, 1.003].map(
    (factor) => verifyPrice(skewed, note, { price: factor * price }, { tolerance: 1e-3, effort: 0.03 }).verdict,
  );
  expect(verdicts).toEqual(["fail", "pass", "fail"]);
});

test("at another spot a note keeps its initial level and its vol table", () => {
  const moved = 0.85;
  const scaled = { autocallLevel: offNode(1.25), couponLevel: offNode(1.05), knockInLevel: offNode(0.95) };
  // The lattice starts at 100, so its levels and its table are divided by the move.
  const { price } = onLattice({ ...phoenix, ...scaled, strike: 1 / moved }, (spot) => skewAt(moved * spot));
  const note = {
    ...phoenix,
    ...Object.fromEntries(Object.entries(scaled).map(([name, level]) => [name, moved * level])),
  };
  const quotes = [{ spots: [100 * moved], price }];
  expect(verifyPoints(skewed, note, quotes, { tolerance: 1e-3, priceAtSpots: 100 }).verdict).toBe("pass");
});
