import { referencePrice } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import {
  decodeSurface,
  encodeSurface,
  priceOption,
  queryPoint,
  riskReport,
  solveSurface,
  validateSpec,
} from "../../src";
import { normalCdf } from "../../src/numerics/normal";
import { one, put, refusal, two } from "../specs";

const american = { ...put, exercise: "american" };

function priced(market, contract, solver = {}) {
  const result = priceOption({ market, contract, solver: { tolerance: 1e-4, budget: 3600, ...solver } });
  expect(result).toMatchObject({ method: "dense-grid", converged: true });
  return result;
}

/** One unit paid when the spot first reaches a level (Reiner and Rubinstein, 1991). */
function oneTouch(spot, level, vol, rate, maturity) {
  const [drift, deviation] = [rate / vol ** 2 - 0.5, vol * Math.sqrt(maturity)];
  const [root, side] = [Math.sqrt(drift ** 2 + (2 * rate) / vol ** 2), Math.sign(spot - level)];
  const score = Math.log(level / spot) / deviation + root * deviation;
  return (
    (level / spot) ** (drift + root) * normalCdf(side * score) +
    (level / spot) ** (drift - root) * normalCdf(side * (score - 2 * root * deviation))
  );
}

describe("an American knock-in whose exercise boundary is near its barrier", () => {
  const contract = {
    ...american,
    strike: 100,
    maturity: 5,
    barriers: [{ asset: 0, direction: "down", knock: "in", level: 95 }],
  };
  const market = (spot) => ({ spots: [spot], vols: 0.1, rate: 0.1 });

  // The American put on the barrier, integrated over the time of the first touch. Both are uncertain by 2e-5.
  test.each([
    [100, 1.788045],
    [103, 0.98737],
  ])("from a spot of %d is worth %d, within its estimate", (spot, price) => {
    const result = priced(market(spot), contract);
    expect(Math.abs(result.price - price)).toBeLessThan(result.errorEstimate + 2e-5);
  });

  test("beside the barrier, is five times a one-touch, with its Greeks", () => {
    // The boundary lies above 95 at every date, so the put is exercised as it knocks in.
    const value = (spot) => 5 * oneTouch(spot, 95, 0.1, 0.1, 5);
    const [spot, step] = [95.05, 0.01];
    const { price, delta, gamma, deltaError, gammaError, errorEstimate } = priced(market(spot), contract, {
      tolerance: 1e-3,
    });
    expect(Math.abs(price - value(spot))).toBeLessThan(errorEstimate);
    expect(Math.abs(delta[0] - (value(spot + step) - value(spot - step)) / (2 * step))).toBeLessThan(deltaError);
    const curvature = (value(spot + step) - 2 * value(spot) + value(spot - step)) / step ** 2;
    expect(Math.abs(gamma[0][0] - curvature)).toBeLessThan(gammaError);
    expect(gammaError).toBeLessThan(0.05 * curvature);
  });

  test("on principal axes, has an estimate that covers its slow convergence", () => {
    const solver = { method: "principal-axes", tolerance: 1e-2, budget: 3600 };
    const { price, errorEstimate } = priceOption({ market: market(100), contract, solver });
    expect(Math.abs(price - 1.788045)).toBeLessThan(errorEstimate);
  });
});

describe("a custom payoff that is exercised at a level", () => {
  const market = { spots: [100], vols: 0.2, rate: 0.05 };
  const custom = (pays) => ({ payoff: ([spots]) => spots.map(pays), notional: 1, maturity: 0.5, exercise: "american" });

  test.each([
    [120, (spot) => Number(spot >= 120)],
    [91.3, (spot) => Number(spot < 91.3)],
  ])("a digital at %d is a one-touch", (level, pays) => {
    const { price, errorEstimate } = priced(market, custom(pays));
    expect(Math.abs(price - oneTouch(100, level, 0.2, 0.05, 0.5))).toBeLessThan(errorEstimate);
  });

  test("on principal axes too", () => {
    const solver = { method: "principal-axes", budget: 3600 };
    const result = priceOption({ market, contract: custom((spot) => Number(spot >= 120)), solver });
    expect(result.converged).toBe(true);
    expect(Math.abs(result.price - oneTouch(100, 120, 0.2, 0.05, 0.5))).toBeLessThan(result.errorEstimate);
  });

  test("a capped call with no dividend is an up-and-out call that pays its cap", () => {
    const barriers = [{ asset: 0, direction: "up", knock: "out", level: 117 }];
    const twin = validateSpec({
      market,
      contract: { ...put, type: "call", strike: 100, maturity: 0.5, barriers, rebate: 17 },
    }).spec;
    const { price, errorEstimate } = priced(
      market,
      custom((spot) => Math.min(Math.max(spot - 100, 0), 17)),
    );
    expect(Math.abs(price - referencePrice(twin.market, twin.contract).price)).toBeLessThan(errorEstimate);
  });
});

const out = (direction, level, more = {}) => ({ asset: 0, direction, knock: "out", level, ...more });
const curved = {
  ...one,
  vols: { times: [0.3, 1], implied: [0.35, 0.25] },
  rate: { times: [0.5, 1], zeroRates: [0.01, 0.05] },
};

test.each([
  ["a plain put", one, american],
  ["a put with two exercise boundaries", { ...one, rate: -0.01, dividends: [-0.04], vols: [0.08] }, american],
  ["a knock-out that is exercised at its barrier", one, { ...american, barriers: [out("down", 90)], rebate: 2 }],
  ["a call in a corridor", one, { ...american, type: "call", barriers: [out("down", 85), out("up", 125)] }],
  ["a barrier on dates", one, { ...american, barriers: [out("up", 110, { monitoringTimes: [0.25, 0.5] })] }],
  ["curves of rates and vols", curved, { ...american, barriers: [out("up", 125)] }],
  ["one asset of two", two, { ...american, weights: [0, 1] }],
])("%s agrees with the references", (_, market, contract) => {
  const { spec } = validateSpec({ market, contract });
  const reference = referencePrice(spec.market, spec.contract, { tolerance: 3e-4 });
  const { price } = priced(market, contract, { method: "dense-grid", tolerance: 3e-4 });
  expect(reference.uncertainty).toBeLessThan(1e-3 * price);
  expect(Math.abs(price - reference.price)).toBeLessThan(3e-4 * price + reference.uncertainty);
});

test("a saved surface and the vega agree with fresh prices", () => {
  const contract = { ...american, barriers: [out("up", 118)] };
  const surface = decodeSurface(encodeSurface(solveSurface({ market: one, contract })));
  expect(surface.result).toMatchObject({ method: "dense-grid", converged: true });
  for (const spot of [85, 108]) {
    const { price } = priced({ ...one, spots: [spot] }, contract);
    expect(Math.abs(queryPoint(surface, [spot]).price - price)).toBeLessThan(
      1e-3 * Math.max(price, surface.result.price),
    );
  }
  expect(queryPoint(surface, [119]).price).toBe(0);
  const [up, down] = [0.26, 0.24].map((vol) => priced({ ...one, vols: [vol] }, contract, { tolerance: 1e-5 }).price);
  expect(riskReport({ market: one, contract }).vega[0] / ((up - down) / 0.02)).toBeCloseTo(1, 2);
});

test("it refuses several assets, and a European contract", () => {
  const solver = { method: "dense-grid" };
  expect(refusal(() => priceOption({ market: two, contract: american, solver })).message).toContain(
    "more than one asset",
  );
  expect(refusal(() => priceOption({ market: one, contract: put, solver })).message).toContain("without American");
});
