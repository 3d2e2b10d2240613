import { referenceGreeks, referencePrice } from "@fullgrid/references";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { priceOption, riskReport, validateSpec } from "../../src";
import { distance, note, one, put, three, two } from "../specs";

/** Central differences of independent prices. */
function bumped(spec, step, tolerance) {
  const { market, contract } = validateSpec(spec).spec;
  // Sampled prices must share their paths.
  const priceIn = (moved) =>
    contract.payoff === "autocallable"
      ? referenceGreeks(moved, contract, { paths: 2 ** 15, assets: [] })
      : referencePrice(moved, contract, { tolerance });
  const slope = (move) => {
    const [up, down] = [step, -step].map((h) => priceIn({ ...market, ...move(h) }).price);
    return (up - down) / (2 * step);
  };
  const shift = (vol, h) =>
    typeof vol === "number" ? vol + h : { ...vol, values: vol.values.map((row) => row.map((value) => value + h)) };
  const { vols, dividends, rate, correlation } = market;
  const paired = (i, j, h) =>
    correlation.map((row, k) =>
      row.map((rho, l) => (k !== l && [i, j].includes(k) && [i, j].includes(l) ? rho + h : rho)),
    );
  return {
    vega: vols.map((vol, i) => slope((h) => ({ vols: vols.with(i, shift(vol, h)) }))),
    dividendRho: vols.map((_, i) => slope((h) => ({ dividends: dividends.with(i, dividends[i] + h) }))),
    rho: slope((h) => ({ rate: rate + h })),
    correlationRisk: vols.map((_, i) =>
      vols.map((_, j) => (i === j ? 0 : slope((h) => ({ correlation: paired(i, j, h) })))),
    ),
  };
}

function expectWithinHalfAPercent(report, expected) {
  expect(report.converged).toBe(true);
  for (const [kind, values] of Object.entries(expected)) {
    if ([values].flat(2).every((value) => value === 0)) expect(report[kind]).toEqual(values);
    else expect(distance(report[kind], values), kind).toBeLessThan(5e-3);
  }
}

const solver = { budget: 1000 };
const smile = {
  times: [0, 1],
  spots: [60, 140],
  values: [
    [0.35, 0.2],
    [0.3, 0.15],
  ],
};

describe("sensitivities are within 0.5% of the largest of their kind", () => {
  test.each([
    ["a basket", three, { ...put, strike: 34 }, 1e-3, 1e-8],
    ["a worst-of", two, { ...put, payoff: "min" }, 1e-3, 1e-8],
    ["an American", one, { ...put, exercise: "american" }, 2e-3, 1e-5],
    [
      "a barrier",
      one,
      { ...put, type: "call", barriers: [{ direction: "down", knock: "out", level: 80 }] },
      1e-3,
      1e-8,
    ],
    ["a vol table", { ...one, vols: [smile] }, put, 5e-3, 1e-5],
    ["an autocallable", two, note, 5e-3, undefined],
  ])("%s", (_, market, contract, step, tolerance) => {
    expectWithinHalfAPercent(riskReport({ market, contract, solver }), bumped({ market, contract }, step, tolerance));
  });
});

describe("on the limits of the market, a geometric basket has the risk of the one asset that it amounts to", () => {
  const cases = ["european", "bermudan"].flatMap((exercise) => [
    [exercise, [0.3, 0], 0.4],
    [exercise, [0.3, 0.2], 1],
    [exercise, [0.5, 0.2], -1],
  ]);
  test.each(cases)("%s, vols %j, correlation %d", (exercise, vols, correlation) => {
    const contract = { ...put, exercise, exerciseTimes: exercise === "bermudan" ? [0.3, 0.6] : undefined };
    const [a, b] = vols;
    const variance = (a * a + b * b + 2 * correlation * a * b) / 4;
    const alone = {
      spots: [100],
      vols: [Math.sqrt(variance)],
      dividends: [(a * a + b * b) / 4 - variance / 2],
      rate: 0.05,
    };
    const {
      vega: [vega],
      dividendRho: [byYield],
      rho,
    } = bumped({ market: alone, contract }, 1e-3, 1e-6);
    const byVariance = vega / (2 * alone.vols[0]) - byYield / 2;
    const pair = a * b === 0 ? 0 : (byVariance * a * b) / 2;
    const market = { spots: [80, 125], vols, correlation, rate: 0.05 };
    expectWithinHalfAPercent(riskReport({ market, contract: { ...contract, payoff: "geometric" }, solver }), {
      vega: vols.map((vol, i) => (byVariance * (vol + correlation * vols[1 - i]) + byYield * vol) / 2),
      dividendRho: [byYield / 2, byYield / 2],
      rho,
      correlationRisk: [
        [0, pair],
        [pair, 0],
      ],
    });
  });
});

test("speeding up every rate and variance is the same as a longer life", () => {
  const percent = (min, max) => fc.integer({ min, max }).map((points) => points / 100);
  fc.assert(
    fc.property(percent(20, 50), percent(1, 5), percent(30, 200), (vol, rate, maturity) => {
      const contract = { ...put, strike: 100, maturity, exercise: "american" };
      const { vega, dividendRho, rho, theta } = riskReport({ market: { ...one, vols: vol, rate }, contract, solver });
      expect(distance((vol * vega[0]) / 2 + rate * rho + 0.02 * dividendRho[0], -maturity * theta)).toBeLessThan(1e-2);
    }),
    { numRuns: 2 },
  );
});

test("it holds what priceOption gives", () => {
  const spec = { market: two, contract: note };
  const { price, delta, gamma, errorEstimate } = priceOption(spec);
  expect(riskReport(spec)).toMatchObject({ price, delta, gamma, errorEstimate });
});

test("what is exercised, knocked or unused has no risk", () => {
  const none = { vega: [0], dividendRho: [0], rho: 0, converged: true };
  expect(riskReport({ market: one, contract: { ...put, strike: 200, exercise: "american" } })).toMatchObject(none);
  const barriers = [{ direction: "up", knock: "out", level: 99 }];
  expect(riskReport({ market: one, contract: { ...put, barriers, rebate: 1 } })).toMatchObject(none);
  const contract = { ...put, weights: [1, 0], exercise: "bermudan", exerciseTimes: [0.5] };
  expect(riskReport({ market: two, contract })).toMatchObject({
    vega: [expect.any(Number), 0],
    correlationRisk: [
      [0, 0],
      [0, 0],
    ],
  });
});

test("a fixed grid has no estimate", () => {
  expect(riskReport({ market: one, contract: put, solver: { bits: 7 } })).toMatchObject({
    riskError: null,
    converged: true,
  });
});
