import { blackScholes, closedForm, finiteDifferences, referencePrice } from "@fullgrid/references";
import { toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  decodeSurface,
  encodeSurface,
  gridGreeks,
  priceOption,
  queryPoint,
  riskReport,
  solveSurface,
} from "../../../../src";
import { distance, note, one, put, refusal, three, two } from "../../../specs";

const solver = { method: "space-time", tolerance: 2e-3, budget: 1e4 } as const;
const wild = { spots: [100, 100], vols: [0.25, 0.8], dividends: [0.05, 0.08], rate: 0.01, correlation: 0.1 };
const bestOf = { payoff: "max", type: "call", strike: 90, maturity: 4 } as const;
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

test.each([
  ["a call with dividends", one, { ...put, type: "call" }],
  ["a put far out of the money", one, { ...put, strike: 55 }],
  ["a spread", two, { ...put, type: "call", strike: 5, weights: [1, -1] }],
  ["a call on the better of two", two, { ...put, type: "call", payoff: "max" }],
  ["a call whose value grows far with a volatile asset", wild, bestOf],
  ["a basket with an asset of no weight", two, { ...put, weights: [1, 0] }],
  ["a worst-of put on three", three, { ...put, payoff: "min", strike: 10 }],
] as const)("the estimate covers the error of %s", (_, market, contract) => {
  const { price, uncertainty } = referencePrice(market, contract, { tolerance: 5e-5 });
  const result = priceOption({ market, contract, solver });
  expect(result).toMatchObject({ converged: true, method: "space-time" });
  expect(Math.abs(result.price - price)).toBeLessThanOrEqual(result.errorEstimate! + uncertainty);
  expect(result.errorEstimate).toBeLessThanOrEqual(solver.tolerance * Math.max(result.price, 0.1));
});

test("a geometric basket on three has the deltas and gammas of its closed form", () => {
  const contract = { ...put, payoff: "geometric", strike: 11 } as const;
  const level = Math.cbrt(10 * 11 * 12);
  const { vols, correlation, spots, rate } = three;
  const variance = vols.flatMap((a, i) => vols.map((b, j) => (a * b * correlation[i][j]) / 9)).reduce((a, b) => a + b);
  const dividend = (Math.hypot(...vols) ** 2 / 3 - variance) / 2;
  const exact = blackScholes({ ...contract, spot: level, vol: Math.sqrt(variance), rate, dividend });
  const slopes = spots.map((spot) => level / (3 * spot));
  const gamma = slopes.map((a, i) =>
    slopes.map((b, j) => exact.gamma * a * b + exact.delta * ((a * b) / level - (i === j ? a / spots[i] : 0))),
  );
  const result = priceOption({ market: three, contract, solver });
  expect(
    distance(
      result.delta,
      slopes.map((slope) => slope * exact.delta),
    ),
  ).toBeLessThan(2e-3);
  expect(distance(result.gamma, gamma)).toBeLessThan(1e-2);
  expect(distance(result.theta, exact.theta)).toBeLessThan(1e-2);
});

test.each([
  ["a call, through parity", one, { ...put, type: "call", strike: 90 }],
  ["a worst-of put on two", two, { ...put, payoff: "min" }],
] as const)("a saved surface of %s holds its tolerance at any spot and on later dates", (_, market, contract) => {
  const surface = decodeSurface(encodeSurface(solveSurface({ market, contract, solver })));
  expect(surface.result.converged).toBe(true);
  const errorAt = (moves: number[], time: number) => {
    const spots = market.spots.map((spot, asset) => spot * moves[asset]);
    const exact = closedForm({ ...market, spots }, { ...contract, maturity: 1 - time })!.price;
    return Math.abs(queryPoint(surface, spots, { time }).price - exact) / Math.max(exact, surface.result.price);
  };
  const moves = fc.array(between(0.8, 1.2), { minLength: 2, maxLength: 2 });
  fc.assert(fc.property(moves, between(0, 0.75), (move, time) => errorAt(move, time) <= solver.tolerance));
  fc.assert(fc.property(moves, between(0.75, 0.97), (move, time) => errorAt(move, time) <= 3 * solver.tolerance));
  expect(errorAt([0.9, 1.1], 1)).toBeLessThan(1e-12);
});

test.each([
  ["paper", 5],
  ["neumann", 8],
  ["accurate", 3],
] as const)(
  "with the %s faces and %d backward-Euler steps it gives what time stepping gives",
  (boundary, timeSteps) => {
    const domain = two.spots.map((spot) => [spot / 2, spot * 2] as [number, number]);
    const grid = { bits: 4, timeSteps, scheme: "backward-euler", boundary, domain, tolerance: 1e-6 } as const;
    const [ours, stepped] = (["space-time", "time-stepping"] as const).map((method) =>
      priceOption({ market: two, contract: { ...put, strike: 200 }, solver: { ...solver, ...grid, method } }),
    );
    expect(ours).toMatchObject({ converged: true, errorEstimate: null, details: { bits: 4, timeSteps } });
    expect(distance(ours.price, stepped.price)).toBeLessThan(1e-4);
  },
);

test("a table of vols that is constant in time matches dense finite differences", () => {
  const market = { ...one, vols: [{ times: [0], spots: [70, 100, 140], values: [[0.4, 0.25, 0.2]] }] };
  const result = priceOption({ market, contract: put, solver });
  const { price, uncertainty } = finiteDifferences(market, put);
  expect(Math.abs(result.price - price)).toBeLessThanOrEqual(result.errorEstimate! + uncertainty);
});

test("a rank cap that spoils the price is reported", () => {
  const contract = { ...put, strike: 190 };
  const result = priceOption({ market: two, contract, solver: { ...solver, maxRank: 2 } });
  expect(result.converged).toBe(false);
  expect(result.warnings).not.toEqual([]);
});

test("a payoff that is zero on the whole box is worth nothing", () => {
  expect(priceOption({ market: one, contract: { ...put, strike: 1 }, solver })).toMatchObject({
    converged: true,
    price: 0,
  });
});

test("reruns are smooth enough for vegas", () => {
  const contract = { ...put, payoff: "min" } as const;
  const bumped = (asset: number, by: number) =>
    closedForm({ ...two, vols: two.vols.with(asset, two.vols[asset] + by) }, contract)!.price;
  const exact = [0, 1].map((asset) => (bumped(asset, 1e-4) - bumped(asset, -1e-4)) / 2e-4);
  expect(distance(riskReport({ market: two, contract, solver }).vega, exact)).toBeLessThan(1e-2);
});

test.each([
  ["early exercise. Use principal-axes, common-factors or time-stepping", two, { ...put, exercise: "american" }],
  ["early exercise", two, { ...put, exercise: "bermudan", exerciseTimes: [0.5] }],
  [
    "continuous barriers. Use principal-axes, common-factors or time-stepping",
    two,
    { ...put, barriers: [{ asset: 0, direction: "up", knock: "out", level: 130 }] },
  ],
  ["path dependence", two, note],
  ["vols that change with time", { ...one, vols: [{ times: [0, 1], spots: [100], values: [[0.2], [0.3]] }] }, put],
  ["an unbounded payoff", wild, { ...bestOf, maturity: 10 }],
] as const)("refuses by name: %s", (words, market, contract) => {
  expect(refusal(() => priceOption({ market, contract, solver })).message).toContain(`cannot handle ${words}`);
});

test("on the paper's finest one-asset grid, gamma is within the paper's largest error at every node", () => {
  const option = { type: "call", strike: 65, maturity: 0.25, vol: 0.3, rate: 0.08 } as const;
  const surface = solveSurface({
    market: { spots: [65], vols: [option.vol], rate: option.rate },
    contract: { payoff: "basket", type: "call", strike: 65, maturity: option.maturity },
    solver: { ...solver, bits: 8, boundary: "paper", domain: [[65 / 3, 195]] },
  });
  const { grid, gamma } = gridGreeks(surface);
  const errors = toDense(gamma(0, 0)).map((value, node) => {
    const spot = grid.origin[0] * Math.exp(node * grid.logSteps[0][0]);
    return Math.abs(value - blackScholes({ ...option, spot }).gamma);
  });
  expect(surface.result.converged).toBe(true);
  expect(Math.max(...errors)).toBeLessThan(1.5e-4);
});
