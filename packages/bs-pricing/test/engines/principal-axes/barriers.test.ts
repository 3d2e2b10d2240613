import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { closedForm, finiteDifferences } from "@fullgrid/references";
import { priceOption, queryPoint, riskReport, solveSurface } from "../../../src";
import { distance, one, put, refusal } from "../../specs";
import { between, PAIR, priced, scaleOf } from "./support";

const barrier = (direction, knock, level, asset = 0) => ({ asset, direction, knock, level });
const corridor = (knock) => [barrier("down", knock, 75), barrier("up", knock, 125)];

function expectWithin(spec, reference, tolerance) {
  const allowed = tolerance * scaleOf(spec, reference.price);
  expect(reference.uncertainty).toBeLessThan(allowed);
  const { price } = priced({ ...spec, solver: { tolerance } });
  expect(Math.abs(price - reference.price)).toBeLessThanOrEqual(allowed + reference.uncertainty);
}

describe("continuous barriers on one asset", () => {
  test("one barrier matches its formula, on any of several assets", () => {
    const markets = fc.integer({ min: 1, max: 4 }).chain((assets) =>
      fc.record({
        spots: fc.constant(new Array(assets).fill(100)),
        vols: fc.array(between(0.04, 0.8), { minLength: assets, maxLength: assets }),
        rate: between(-0.02, 0.12),
        correlation: fc.constantFrom(-0.3, 0, 0.6, 1),
      }),
    );
    const terms = fc.record({
      type: fc.constantFrom("call", "put"),
      strike: between(80, 120),
      maturity: fc.constantFrom(0.02, 1, 10),
      rebate: fc.constantFrom(0, 3),
    });
    const levels = fc.constantFrom(50, 90, 99.9, 100.1, 115, 300);
    fc.assert(
      fc.property(markets, terms, fc.constantFrom("in", "out"), levels, (market, some, knock, level) => {
        const weights = market.spots.map(() => 1 / market.spots.length);
        const barriers = [barrier(level < 100 ? "down" : "up", knock, level, weights.length - 1)];
        const contract = { ...some, payoff: "geometric", weights, barriers } as const;
        expectWithin({ market, contract }, closedForm(market, contract), 1e-4);
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    ["a corridor with a rebate", one, { ...put, rebate: 1, barriers: corridor("out") }],
    [
      "the same at a negative rate",
      { ...one, dividends: [-0.05], rate: -0.02 },
      { ...put, rebate: 1, barriers: corridor("out") },
    ],
    [
      "a Bermudan corridor",
      one,
      { ...put, exercise: "bermudan", exerciseTimes: [0.3, 0.6], barriers: corridor("out") },
    ],
    ["an American knock-in", one, { ...put, exercise: "american", rebate: 2, barriers: [barrier("up", "in", 108)] }],
    ["a worst-of", PAIR, { ...put, payoff: "min", barriers: [barrier("down", "in", 80, 1)] }],
    [
      "a watched date on another asset",
      PAIR,
      {
        ...put,
        strike: 200,
        barriers: [barrier("down", "out", 70), { ...barrier("up", "out", 110, 1), monitoringTimes: [0.5] }],
      },
    ],
  ] as const)("%s matches dense finite differences", (_, market, contract) => {
    expectWithin({ market, contract }, finiteDifferences(market, contract, { tolerance: 3e-4 }), 1e-3);
  });

  const call = { ...put, type: "call", strike: 95, rebate: 2, barriers: [barrier("down", "out", 90)] } as const;
  const exactAt = (changes) => closedForm({ ...one, ...changes }, call).price;

  test("a surface keeps its price and Greeks right up to the barrier", () => {
    const surface = solveSurface({ market: one, contract: call, solver: { tolerance: 1e-4, budget: 3600 } });
    expect(surface.result).toMatchObject({ method: "principal-axes", converged: true });
    expect(queryPoint(surface, [89]).price).toBe(2);
    for (const spot of [90.02, 91, 104]) {
      const [below, at, above] = [-0.01, 0, 0.01].map((move) => exactAt({ spots: [spot + move] }));
      const { price, delta, gamma } = queryPoint(surface, [spot]);
      expect(price / at).toBeCloseTo(1, 4);
      expect(delta[0]).toBeCloseTo((above - below) / 0.02, 4);
      expect(gamma[0][0]).toBeCloseTo((above - 2 * at + below) / 1e-4, 4);
    }
  });

  test("vega and rho are those of the formula", () => {
    const { vega, rho } = riskReport({ market: one, contract: call, solver: { budget: 3600 } });
    expect(distance(vega, (exactAt({ vols: [0.2501] }) - exactAt({ vols: [0.2499] })) / 2e-4)).toBeLessThan(2e-3);
    expect(distance(rho, (exactAt({ rate: 0.0401 }) - exactAt({ rate: 0.0399 })) / 2e-4)).toBeLessThan(2e-3);
  });
});

test.each([
  ["on several assets", PAIR, { barriers: [barrier("down", "out", 70), barrier("down", "out", 70, 1)] }],
  ["with American exercise", one, { exercise: "american", barriers: [barrier("down", "out", 70)] }],
  ["so little vol", { ...one, vols: [0.001] }, { barriers: [barrier("up", "out", 102)] }],
] as const)("barriers that images cannot price are refused by name: %s", (words, market, rights) => {
  const spec = { market, contract: { ...put, ...rights }, solver: { method: "principal-axes" } } as const;
  expect(refusal(() => priceOption(spec)).message).toMatch(
    new RegExp(`${words}.*Use (dense-grid, )?common-factors or time-stepping`),
  );
});
