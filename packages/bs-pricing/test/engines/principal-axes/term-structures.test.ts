import { blackScholes } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import { priceOption, queryPoint, solveSurface, type Spec, validateSpec } from "../../../src";
import { onePoint } from "../../../src/contract/points";
import { rerunnerOf, solve } from "../../../src/engines/solve";
import { continuationAt } from "../../../src/field/evaluate";
import { bumped, type Parameter } from "../../../src/model/model";
import { problemOf } from "../../../src/spec/compile";
import {
  EXCHANGE,
  expectWithinEstimate,
  type ForwardVols,
  margrabe,
  productOver,
  quoted,
  SHAPES,
} from "../term-structures";
import { priced } from "./support";

const solver = { method: "principal-axes" } as const;
const spots = [100, 95];
const QUARTERS = [0.25, 0.5, 0.75, 1];
const bermudan = { exercise: "bermudan", exerciseTimes: QUARTERS } as const;
const put = { payoff: "basket", type: "put", strike: 105, maturity: 1 } as const;

const pairOf = (vols: readonly ForwardVols[], correlation = 0.5) => ({
  spots,
  vols: vols.map(quoted),
  rate: 0.05,
  correlation,
});
const singleOf = (vols: ForwardVols) => ({ spots: [100], vols: [quoted(vols)], rate: 0.06, dividends: 0.01 });

describe.each(Object.entries(SHAPES))("%s vols", (_name, vols) => {
  test.each([{}, bermudan, { exercise: "american" } as const])("an exchange option is Margrabe's: %o", (rights) => {
    const spec = { market: pairOf(vols), contract: { ...EXCHANGE, ...rights }, solver };
    expectWithinEstimate(spec, margrabe(vols, 0.5, spots).price);
  });

  test("an American put is exercised when it should be", () => {
    expectWithinEstimate({ market: singleOf(vols[0]), contract: { ...put, exercise: "american" }, solver });
  });

  test("a Bermudan worst-of sees each period's covariance", () => {
    expectWithinEstimate({ market: pairOf(vols), contract: { ...put, payoff: "min", ...bermudan }, solver });
  });
});

test.each([1, -1])("a correlation of %d leaves each step singular", (correlation) => {
  const spec = { market: pairOf(SHAPES.sloped, correlation), contract: { ...EXCHANGE, ...bermudan }, solver };
  expectWithinEstimate(spec, margrabe(SHAPES.sloped, correlation, spots).price);
});

test("a custom payoff on four assets is the option on their geometric mean", () => {
  const vols = [...SHAPES.sloped, ...SHAPES.spiked];
  const variance = vols
    .flatMap((a, i) => vols.map((b, j) => ((i === j ? 1 : 0.4) * productOver(a, b, 0, 1)) / 16))
    .reduce((sum, term) => sum + term);
  const drag = vols.reduce((sum, own) => sum + productOver(own, own, 0, 1) / 8, -variance / 2);
  const payoff = ([a, b, c, d]: readonly Float64Array[]) =>
    a.map((spot, at) => Math.max(105 - (spot * b[at] * c[at] * d[at]) ** 0.25, 0));
  const market = { spots: [100, 100, 100, 100], vols: vols.map(quoted), rate: 0, correlation: 0.4 };
  const exact = blackScholes({
    type: "put",
    spot: 100,
    strike: 105,
    maturity: 1,
    vol: Math.sqrt(variance),
    rate: 0,
    dividend: drag,
  });
  // With no interest to earn, a put on a mean that drifts down is never exercised early.
  expectWithinEstimate({ market, contract: { payoff, maturity: 1, ...bermudan }, solver }, exact.price);
});

test("an American basket is not lifted by the errors of its smooth axes", () => {
  const vols = [SHAPES.opposed[0], SHAPES.opposed[1], SHAPES.opposed[0]].map(quoted);
  const market = { spots: [107, 93, 91], vols, rate: 0, correlation: 0.15 };
  const contract = { ...put, strike: 270 };
  const european = priced({ market, contract, solver: { tolerance: 1e-5 } }).price;
  expectWithinEstimate({ market, contract: { ...contract, exercise: "american" }, solver }, european);
});

test("a table with equal columns is a vol that is linear in time", () => {
  const ramp = (from: number, to: number) => ({
    times: [0, 1],
    spots: [50, 150],
    values: [
      [from, from],
      [to, to],
    ],
  });
  const market = { spots, vols: [ramp(0.1, 0.4), ramp(0.35, 0.15)], rate: 0.05, correlation: 0.5 };
  expectWithinEstimate({ market, contract: { ...put, strike: 200, ...bermudan }, solver });
});

test("a note follows opposed vols", () => {
  const terms = {
    notional: 100,
    initialLevels: spots,
    observationTimes: QUARTERS,
    autocallLevel: 1,
    couponLevel: 0.8,
    coupon: 3,
    knockInLevel: 0.7,
  };
  expectWithinEstimate({ market: pairOf(SHAPES.opposed), contract: { payoff: "autocallable", ...terms }, solver });
});

describe("barriers", () => {
  const down = { asset: 0, direction: "down", knock: "out", level: 88 } as const;
  const call = { ...put, type: "call", strike: 100 } as const;

  test("fixings while the spot stands still are one fixing", () => {
    const market = { ...singleOf(SHAPES.still[0]), rate: 0.01 };
    const on = (monitoringTimes: number[]): Spec => ({
      market,
      contract: { ...put, barriers: [{ ...down, monitoringTimes }] },
      solver,
    });
    expectWithinEstimate(on([0.35, 0.45, 0.55]), priced({ ...on([0.35]), solver: { tolerance: 1e-6 } }).price);
  });

  test.each(["sloped", "spiked"] as const)("a continuous one follows %s vols", (shape) => {
    expectWithinEstimate({
      market: singleOf(SHAPES[shape][0]),
      contract: { ...call, barriers: [down], rebate: 2 },
      solver,
    });
  });

  test.each([
    ["one of several assets", pairOf(SHAPES.sloped)],
    ["so little vol", singleOf(SHAPES.still[0])],
    [
      "changes between pillars",
      { spots: [100], rate: 0, vols: [{ times: [0, 1], spots: [100], values: [[0.2], [0.3]] }] },
    ],
  ])("a continuous one is declined: %s", (reason, market) => {
    expect(() => priceOption({ market, contract: { ...call, barriers: [down] }, solver })).toThrow(reason);
  });
});

test.each(["sloped", "opposed"] as const)("a surface under %s vols holds today and on a kept date", (shape) => {
  const surface = solveSurface({
    market: pairOf(SHAPES[shape]),
    contract: { ...EXCHANGE, ...bermudan },
    solver: { ...solver, keepTimes: [0.3], budget: 3600 },
  });
  expect(surface.result.converged).toBe(true);
  for (const time of [0, 0.3]) {
    for (const point of [spots, [85, 110], [118, 80]]) {
      const [ours, exact] = [queryPoint(surface, point, { time }), margrabe(SHAPES[shape], 0.5, point, time)];
      expect(Math.abs(ours.price - exact.price)).toBeLessThan(1e-3 * Math.max(exact.price, surface.result.price));
      expect(Math.abs(ours.delta[0] - exact.delta)).toBeLessThan(2e-3);
      expect(Math.abs(ours.gamma[0][0] - exact.gamma)).toBeLessThan(2e-4);
    }
  }
});

const LEVEL: readonly ForwardVols[] = [
  [
    [0.4, 0.3],
    [1, 0.3],
  ],
  [
    [0.6, 0.2],
    [1, 0.2],
  ],
];

test.each([
  ["level", LEVEL],
  ["sloped", SHAPES.sloped],
  ["opposed", SHAPES.opposed],
])("reruns under %s vols give the slope in one pillar", (_name, vols) => {
  const { spec } = validateSpec({
    market: pairOf(vols),
    contract: { ...EXCHANGE, ...bermudan },
    solver: { budget: 3600 },
  });
  const problem = problemOf(spec, 0, "kept");
  const rerun = rerunnerOf(solve(problem, "principal-axes"));
  const slopeOf = (priceAt: (bump: number) => number): number => (priceAt(1e-4) - priceAt(-1e-4)) / 2e-4;
  const ours = (name: Parameter): number =>
    slopeOf((bump) => continuationAt(rerun(bumped(problem.model, name, bump)), onePoint(spots))[0][0]);
  const exact = slopeOf((bump) => {
    const { times, implied } = quoted(vols[0]);
    const totals = implied.map((vol, k) => (vol + (k === 0 ? bump : 0)) ** 2 * times[k]);
    const moved = times.map(
      (time, k) => [time, Math.sqrt((totals[k] - (totals[k - 1] ?? 0)) / (time - (times[k - 1] ?? 0)))] as const,
    );
    return margrabe([moved, vols[1]], 0.5, spots).price;
  });
  expect(Math.abs(ours({ kind: "vol", asset: 0, pillar: 0 }) - exact)).toBeLessThan(0.02);
  expect(Math.abs(ours({ kind: "rate" }))).toBeLessThan(0.02);
});
