import { blackScholes } from "@fullgrid/references";
import { entry } from "@fullgrid/tt-core";
import { describe, expect, test } from "vitest";
import { decodeSurface, encodeSurface, gridGreeks, priceOption, queryPoint, solveSurface } from "../../../src";
import { distance } from "../../specs";
import { evenTimes, expectReference, FLAT, noteOn, priced, skew, SKEWED, SOLVER, worstPut } from "./support";

const [rate, vol] = [0.05, 0.3];
const paying = (time: number, amount: number, dividendModel = "spot") => ({
  spots: [100],
  vols: [vol],
  rate,
  dividends: [{ cash: [{ time, amount }] }],
  dividendModel,
});
const option = (type: "call" | "put", strike: number, terms = {}) => ({
  payoff: "basket",
  type,
  strike,
  maturity: 1,
  ...terms,
});
const european = (type: "call" | "put", spot: number, strike: number, maturity: number) =>
  spot > 0
    ? blackScholes({ type, spot, strike, maturity, vol, rate }).price
    : type === "put"
      ? strike * Math.exp(-rate * maturity)
      : 0;

/** The discounted mean, over a lognormal spot at one time, of what a contract is worth then. */
function meanAt(time: number, worth: (spot: number) => number, start = 100) {
  const step = 1e-3;
  let sum = 0;
  for (let z = -8; z <= 8; z += step)
    sum += Math.exp(-0.5 * z * z) * worth(start * Math.exp((rate - vol ** 2 / 2) * time + vol * Math.sqrt(time) * z));
  return (Math.exp(-rate * time) * sum * step) / Math.sqrt(2 * Math.PI);
}

function expectPrice(market, contract, expected: number, tolerance = 1e-4) {
  expect(distance(priced({ market, contract, solver: { tolerance } }).price, expected)).toBeLessThan(tolerance);
}

const quarterly = (amount: number, first: number) => ({
  cash: [0, 0.25, 0.5, 0.75].map((time) => ({ time: first + time, amount })),
});

describe("one cash dividend, against an integral over the spot on its date", () => {
  test.each([
    ["within a step", 0.43, 4],
    ["tomorrow", 1 / 365, 4],
    ["that is large", 0.43, 40],
    ["that is larger than the spot", 0.43, 110],
  ])("%s", (_, time, amount) => {
    for (const type of ["call", "put"] as const) {
      const strike = amount > 100 ? 10 : 100 - amount;
      const expected = meanAt(time, (spot) => european(type, spot - amount, strike, 1 - time));
      expectPrice(paying(time, amount), option(type, strike), expected, amount > 100 ? 1e-4 : 1e-5);
    }
  });

  test.each([3, 30])("of %d on the maturity date comes off before the payoff", (amount) => {
    expectPrice(paying(1, amount), option("call", 90), european("call", 100, 90 + amount, 1), 1e-5);
    // An American holder takes the spot with its dividend, an instant earlier.
    expectPrice(paying(1, amount), option("call", 90, { exercise: "american" }), european("call", 100, 90, 1));
  });

  test.each([
    [0.6, 6],
    [1 / 365, 12],
    [0.6, 150],
  ])("an American call is exercised just before an ex-date at %d of %d", (time, amount) => {
    const worth = (spot: number) => Math.max(spot - 85, european("call", spot - amount, 85, 1 - time));
    expectPrice(paying(time, amount), option("call", 85, { exercise: "american" }), meanAt(time, worth));
  });

  test("a Bermudan date sees the spot after the drop", () => {
    const worth = (spot: number) => Math.max(100 - Math.max(spot - 8, 0), european("put", spot - 8, 100, 0.5));
    expectPrice(paying(0.5, 8), option("put", 100, { exercise: "bermudan", exerciseTimes: [0.5] }), meanAt(0.5, worth));
  });

  test("under the escrowed model the vol applies to the rest of the spot", () => {
    const [market, rest] = [paying(0.6, 20, "escrowed"), 100 - 20 * Math.exp(-0.6 * rate)];
    expectPrice(market, option("put", 80), european("put", rest, 80, 1), 1e-5);
    const worth = (own: number) => Math.max(own + 20 - 85, european("call", own, 85, 0.4));
    expectPrice(market, option("call", 85, { exercise: "american" }), meanAt(0.6, worth, rest));
  });
});

test("with no vol, the spot follows its forward through each drop", () => {
  const market = { ...paying(0.5, 10), vols: [0] };
  const priceOf = (terms) => priceOption({ market, contract: option("call", 80, terms) }).price;
  expect(priceOf({})).toBeCloseTo(100 - 10 * Math.exp(-0.5 * rate) - 80 * Math.exp(-rate), 10);
  expect(priceOf({ exercise: "american" })).toBeCloseTo(100 - 80 * Math.exp(-0.5 * rate), 6);
  const barriers = [{ direction: "down", knock: "out", level: 93 }];
  expect(priceOf({ barriers, rebate: 2 })).toBeCloseTo(2 * Math.exp(-0.5 * rate), 6);
});

describe("against the references", () => {
  const dividends = [quarterly(2, 0.25), quarterly(1, 0.1)];
  const quanto = [{ rate: 0.01, fxVol: 0.2, correlation: 0.6 }, null];
  const barriers = [{ direction: "down", knock: "out", level: 85 }];
  const earnings = { times: [0.3, 0.303, 1], implied: [0.25, 0.31, 0.27] };
  const pause = { times: [0.3, 0.6, 1], implied: [0.3, 0.3 * Math.SQRT1_2, 0.25] };
  const spread = { ...option("call", 0), weights: [1, -1] };
  test.each([
    ["a drop through a continuous barrier", paying(0.4, 4), option("call", 95, { barriers, rebate: 1 }), 1e-4],
    [
      "exercise between a drop and a fixing",
      paying(0.4, 15),
      option("put", 100, { exercise: "american", barriers: [{ ...barriers[0], monitoringTimes: [0.4] }] }),
      1e-3,
    ],
    ["a drop through a barrier at maturity", paying(1, 4), option("put", 110, { barriers }), 1e-3],
    ["a skewed quanto", { spots: [100], vols: [skew(0.3)], rate, quanto: quanto[0] }, option("put", 90), 1e-4],
    [
      "an escrowed, skewed quanto",
      { ...paying(0.4, 15, "escrowed"), vols: [skew(0.3)], quanto: quanto[0] },
      option("put", 90),
      1e-4,
    ],
    ["a skewed note with dividends on its dates, and a quanto", { ...SKEWED, dividends, quanto }, noteOn(SKEWED), 1e-3],
    ["a daily knock-in", { ...FLAT, dividends }, noteOn(FLAT, { knockInTimes: evenTimes(252) }), 5e-4],
    ["an escrowed worst-of", { ...FLAT, dividends, dividendModel: "escrowed" }, worstPut, 2e-4],
    ["one asset's earnings", { ...FLAT, vols: [earnings, 0.2], correlation: 0.8, dividends }, spread, 2e-4],
    ["a stretch with no vol", { ...FLAT, vols: [pause, 0.2], dividends }, option("put", 200), 2e-5],
  ])("%s", (_, market, contract, tolerance) => expectReference({ market, contract }, tolerance));
});

describe.each(["spot", "escrowed"])("a surface of a skewed quanto under the %s model", (dividendModel) => {
  const [day, quanto] = [1 / 365, { rate: 0.01, fxVol: 0.2, correlation: 0.6 }];
  const vols = [{ times: [0], spots: [20, 300], values: [[0.4, 0.1]] }];
  const spec = { market: { ...paying(0.4, 10, dividendModel), vols, quanto }, contract: option("put", 95) };
  const solved = () =>
    solveSurface({ ...spec, solver: { ...SOLVER, tolerance: 1e-5, keepTimes: [day, 2 * day, 0.4] } });
  let saved;
  const surface = () => (saved ??= decodeSurface(encodeSurface(solved())));

  test("has the theta that its later dates show", () => {
    const [before, now, after] = [0, day, 2 * day].map((time) => queryPoint(surface(), [90], { time }));
    expect(distance(now.theta, (after.price - before.price) / (2 * day))).toBeLessThan(2e-3);
  });

  test("has the same theta on its grid", () => {
    const { grid, theta } = gridGreeks(surface());
    const node = grid.sizes[0] >> 1;
    const spot = grid.origin[0] * Math.exp(node * grid.logSteps[0][0]);
    expect(distance(entry(theta(), [node]), queryPoint(surface(), [spot]).theta)).toBeLessThan(1e-6);
  });

  test("holds the spot ex-dividend on the ex-date", () => {
    const later = { market: { spots: [90], vols, rate, quanto }, contract: { ...spec.contract, maturity: 0.6 } };
    const expected = priced({ ...later, solver: { tolerance: 1e-5 } }).price;
    expect(distance(queryPoint(surface(), [90], { time: 0.4 }).price, expected)).toBeLessThan(3e-5);
  });
});
