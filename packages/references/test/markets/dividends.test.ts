import { describe, expect, test } from "vitest";
import {
  andersenBroadie,
  closedForm,
  finiteDifferences,
  monteCarlo,
  referenceGreeks,
  referencePrice,
  type Barrier,
  type OptionTerms,
} from "../../src";
import { expectAgreement } from "../support";
import { CALL, discountedMean, exactly, LIGHT, paying, PUT, RATE, vanilla, VOL } from "./support";

const american = (terms: OptionTerms): OptionTerms => ({ ...terms, exercise: "american" });
const ESCROWED = { dividendModel: "escrowed" } as const;

// With one dividend the price is an integral of Black-Scholes prices (Haug, Haug and Lewis 2003).
describe.each([
  ["just after today", 1e-4, 7],
  ["in mid-life", 0.5, 7],
  ["on the maturity date", 1, 7],
  ["larger than the spot", 0.5, 110],
])("a dividend %s", (_, time, amount) => {
  const market = paying(time, amount);

  test.each([CALL, PUT])("gives a European $type the integral's price", (terms) => {
    const exact = exactly(discountedMean((spot) => vanilla(terms, spot - amount, 1 - time), time, amount));
    expectAgreement(referencePrice(market, terms), exact, 1e-4);
    expectAgreement(monteCarlo(market, terms, LIGHT), exact, 2e-2);
  });

  test("lets an American call be exercised just before it", () => {
    const exact = discountedMean((spot) => Math.max(spot - 100, vanilla(CALL, spot - amount, 1 - time)), time);
    expectAgreement(referencePrice(market, american(CALL)), exactly(exact), 1e-4);
  });
});

test("a call deep in the money, an hour before an ex-date, is worth its exercise then", () => {
  const { price } = referencePrice(paying(1e-4, 10), american({ ...CALL, strike: 50 }));
  expect(price).toBeCloseTo(100 - 50 * Math.exp(-RATE * 1e-4), 5);
});

test("the bounds for early exercise see both sides of a drop", () => {
  const exact = discountedMean((spot) => Math.max(spot - 100, vanilla(CALL, spot - 20, 0.5)), 0.5);
  expectAgreement(andersenBroadie(paying(0.5, 20), american(CALL), { effort: 0.02 }), exactly(exact), 0.15);
});

test.each([0.5 - 5e-10, 0.5 + 5e-10])("a Bermudan date sees the spot after a drop at %f", (time) => {
  const terms: OptionTerms = { ...PUT, exercise: "bermudan", exerciseTimes: [0.5] };
  const exact = exactly(
    discountedMean((spot) => Math.max(100 - Math.max(spot - 15, 0), vanilla(PUT, spot - 15, 0.5)), 0.5),
  );
  expectAgreement(referencePrice(paying(time, 15), terms), exact, 1e-4);
  expectAgreement(andersenBroadie(paying(time, 15), terms, { effort: 0.01 }), exact, 3e-2);
});

test("dividends until today, and after maturity, do not count", () => {
  const dividends = [{ cash: [-1, 0, 1.001].map((time) => ({ time, amount: 5 })) }];
  for (const model of [{}, ESCROWED])
    expect(closedForm(paying(1, 1, { ...model, dividends }), CALL)?.price).toBeCloseTo(vanilla(CALL, 100, 1), 10);
});

describe.each(["out", "in"] as const)("a knock-%s", (knock) => {
  const barrier: Barrier = { asset: 0, direction: "down", knock, level: 85 };

  test("that is tested on an ex-date sees the spot after the drop", () => {
    const terms = { ...PUT, barriers: [{ ...barrier, monitoringTimes: [0.5] }] };
    const lives = (spot: number) => spot - 7 > 85 === (knock === "out");
    const exact = exactly(discountedMean((spot) => (lives(spot) ? vanilla(PUT, spot - 7, 0.5) : 0), 0.5, 92));
    expectAgreement(finiteDifferences(paying(0.5, 7), terms), exact, 1e-4);
    expectAgreement(monteCarlo(paying(0.5, 7), terms, LIGHT), exact, 1e-2);
  });

  test("that is watched all the time is knocked by a drop through it", () => {
    const terms = { ...CALL, barriers: [barrier] };
    // The method of images gives the chance of no touch until the ex-date.
    const untouched = (spot: number) => -Math.expm1((-2 * Math.log(100 / 85) * Math.log(spot / 85)) / (VOL ** 2 * 0.5));
    const knockOut = (spot: number) =>
      vanilla(CALL, spot, 0.5) - (85 / spot) ** ((2 * RATE) / VOL ** 2 - 1) * vanilla(CALL, 85 ** 2 / spot, 0.5);
    const out = discountedMean((spot) => (spot > 95 ? untouched(spot) * knockOut(spot - 10) : 0), 0.5, 95);
    const plain = discountedMean((spot) => vanilla(CALL, spot - 10, 0.5), 0.5);
    const exact = exactly(knock === "out" ? out : plain - out);
    expectAgreement(finiteDifferences(paying(0.5, 10), terms), exact, 1e-4);
    expectAgreement(monteCarlo(paying(0.5, 10), terms, LIGHT), exact, 5e-2);
  });
});

test("a drop does not undo a touch of an upper barrier", () => {
  const terms: OptionTerms = { ...PUT, barriers: [{ asset: 0, direction: "up", knock: "out", level: 115 }] };
  const untouched = (spot: number) => -Math.expm1((-2 * Math.log(115 / 100) * Math.log(115 / spot)) / VOL ** 2);
  const exact = exactly(
    discountedMean((spot) => (spot < 115 ? untouched(spot) * (120 - Math.max(spot, 20)) : 0), 1, 115),
  );
  expectAgreement(finiteDifferences(paying(1, 20), terms), exact, 1e-4);
  expectAgreement(monteCarlo(paying(1, 20), terms, LIGHT), exact, 1e-2);
});

describe("under escrow", () => {
  test("an American call has the Roll-Geske-Whaley price", () => {
    // Haug 1997, section 1.4.1, as the R package fOptions quotes it.
    const market = paying(0.25, 4, { ...ESCROWED, spots: [80] });
    const terms = { ...CALL, strike: 82, maturity: 1 / 3 };
    expect(referencePrice(market, american(terms)).price).toBeCloseTo(4.386, 4);
    expect(closedForm(market, terms)?.price).toBeCloseTo(3.5107, 4);
    // A table takes the grid of the whole spot.
    const table = { times: [0], spots: [80], values: [[VOL]] };
    expect(referencePrice({ ...market, vols: [table] }, american(terms)).price).toBeCloseTo(4.386, 3);
  });

  test("a barrier sees the whole spot", () => {
    const market = paying(0.75, 20, ESCROWED);
    const terms: OptionTerms = {
      ...CALL,
      barriers: [{ asset: 0, direction: "down", knock: "out", level: 95, monitoringTimes: [0.5] }],
    };
    const [today, edge] = [100 - 20 * Math.exp(-RATE * 0.75), 95 - 20 * Math.exp(-RATE * 0.25)];
    const exact = exactly(discountedMean((risky) => (risky > edge ? vanilla(CALL, risky, 0.5) : 0), 0.5, edge, today));
    expectAgreement(finiteDifferences(market, terms), exact, 1e-4);
    expectAgreement(monteCarlo(market, terms, LIGHT), exact, 1e-2);
  });

  test("a quanto's escrow is discounted at its own carry, and its drift acts on the rest", () => {
    const market = paying(0.5, 20, {
      ...ESCROWED,
      dividends: [{ yield: 0.03, cash: [{ time: 0.5, amount: 20 }] }],
      quanto: [{ rate: 0.15, fxVol: 0.2, correlation: 0.5 }],
    });
    const forward = (100 - 20 * Math.exp(-0.12 * 0.5)) * Math.exp(0.12 - 0.1 * VOL);
    const exact = exactly(vanilla(CALL, forward * Math.exp(-RATE), 1));
    expectAgreement(referencePrice(market, CALL), exact, 1e-6);
    expectAgreement(finiteDifferences(market, CALL), exact, 1e-4);
    expectAgreement(monteCarlo(market, CALL, LIGHT), exact, 1e-2);
  });

  test("an asset with quoted smiles follows the spot model", () => {
    const fit = { localVol: { times: [0], spots: [100], values: [[VOL]] } };
    const market = paying(0.5, 7, { ...ESCROWED, vols: [{ times: [1], strikes: [100], implied: [[0.9]], fit }] });
    const exact = exactly(discountedMean((spot) => vanilla(CALL, spot - 7, 0.5), 0.5));
    expectAgreement(referencePrice(market, CALL, { strict: true }), exact, 1e-4);
  });

  test("dividends worth more than the spot are refused", () => {
    expect(() => referencePrice(paying(0.5, 110, ESCROWED), PUT)).toThrow("escrowed dividends of asset 0");
  });
});

test("with no vol, the spot follows its forward down each drop", () => {
  const market = paying(0.5, 10, { vols: [0] });
  const [half, whole] = [Math.exp(-RATE / 2), Math.exp(-RATE)];
  const barriers: Barrier[] = [{ asset: 0, direction: "down", knock: "out", level: 95 }];
  expect(referencePrice(market, PUT).price).toBeCloseTo(100 * whole - 100 + 10 * half, 10);
  expect(referencePrice(market, american(CALL)).price).toBeCloseTo(100 - 100 * half, 10);
  expect(referencePrice(market, american(PUT)).price).toBeCloseTo(110 * half - 100, 10);
  expect(referencePrice(market, { ...american(PUT), barriers, rebate: 1 }).price).toBeCloseTo(half, 10);
});

test("a sampled delta is that of the integral", () => {
  const priceAt = (start: number) => discountedMean((spot) => vanilla(CALL, spot - 20, 0.5), 0.5, 100, start);
  const { delta, standardErrors } = referenceGreeks(paying(0.5, 20), CALL, { paths: 2 ** 14 });
  expect(Math.abs(delta[0] - (priceAt(101) - priceAt(99)) / 2)).toBeLessThan(4 * standardErrors.delta[0]);
});
