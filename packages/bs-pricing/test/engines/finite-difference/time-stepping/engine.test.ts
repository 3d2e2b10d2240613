import { blackScholes, cevPrice, closedForm, finiteDifferences, type Reference } from "@fullgrid/references";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  type BarrierSpec,
  priceOption,
  type PriceResult,
  queryPoint,
  solveSurface,
  validateSpec,
} from "../../../../src";
import { rerunnerOf, solve } from "../../../../src/engines/solve";
import { bumped } from "../../../../src/model/model";
import { problemOf } from "../../../../src/spec/compile";
import { fieldValues } from "../../../../src/field/evaluate";
import { onePoint } from "../../../../src/contract/points";
import { useCountingClock } from "../../clock";
import { paperMarket } from "../dense";

const solver = { method: "time-stepping", budget: 1e4 } as const;
const one = { spots: [100], vols: [0.25], dividends: [0.02], rate: 0.05 };
const two = { spots: [100, 95], vols: [0.25, 0.3], rate: 0.04, correlation: 0.6 };
const put = { payoff: "basket", type: "put", strike: 100, maturity: 1 } as const;

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const barrier = (direction: "down" | "up", knock: "in" | "out", level: number, asset = 0): BarrierSpec => ({
  asset,
  direction,
  knock,
  level,
});

/** The result has converged, and its estimate covers its error. */
function expectHonest(result: PriceResult, { price, uncertainty = 0 }: Pick<Reference, "price"> & Partial<Reference>) {
  expect(result).toMatchObject({ converged: true, method: "time-stepping" });
  expect(uncertainty).toBeLessThan(2e-3 * Math.max(price, 0.1));
  expect(Math.abs(result.price - price)).toBeLessThanOrEqual(result.errorEstimate! + uncertainty);
}

describe("without barriers", () => {
  test("a vanilla and its Greeks match Black-Scholes", () => {
    const exact = blackScholes({ ...put, spot: 100, vol: 0.25, rate: 0.05, dividend: 0.02 });
    const result = priceOption({ market: one, contract: put, solver: { ...solver, tolerance: 1e-6 } });
    expectHonest(result, exact);
    expect(result.delta[0]).toBeCloseTo(exact.delta, 6);
    expect(result.gamma[0][0]).toBeCloseTo(exact.gamma, 6);
  });

  test("a call on the better of two holds its tolerance over the region", () => {
    const contract = { ...put, payoff: "max", type: "call" } as const;
    const surface = solveSurface({ market: two, contract, solver });
    expectHonest(surface.result, closedForm(two, contract)!);
    fc.assert(
      fc.property(between(80, 120), between(76, 114), (...spots) => {
        const exact = closedForm({ ...two, spots }, contract)!.price;
        const error = Math.abs(queryPoint(surface, spots).price - exact);
        expect(error).toBeLessThanOrEqual(surface.regionError! * Math.max(exact, surface.result.price));
      }),
    );
  });

  test.each([
    ["is zero on most of the grid", "min", [0.3, 0.4], 2],
    ["grows by orders of magnitude over the grid", "max", [0.25, 0.8], 8],
  ] as const)("the estimate covers the error of a call that %s", (_, payoff, vols, maturity) => {
    const market = { spots: [100, 100], vols, dividends: [0.05, 0.08], rate: 0.01, correlation: 0.6 };
    const contract = { payoff, type: "call", strike: 90, maturity } as const;
    expectHonest(priceOption({ market, contract, solver }), closedForm(market, contract)!);
  });

  test("a Bermudan whose kink drifts far between its dates agrees with principal-axes", () => {
    const market = { spots: [100, 100], vols: [0.23, 0.8], dividends: [0.08, 0.1], rate: -0.015, correlation: 0.6 };
    const contract = {
      payoff: "max",
      type: "call",
      strike: 20,
      maturity: 8,
      exercise: "bermudan",
      exerciseTimes: [4],
    } as const;
    const other = priceOption({ market, contract, solver: { ...solver, method: "principal-axes", tolerance: 1e-4 } });
    expectHonest(priceOption({ market, contract, solver }), { price: other.price, uncertainty: other.errorEstimate! });
  });

  test("four assets match the geometric basket's formula", () => {
    const [market, contract] = [paperMarket(4), { ...put, payoff: "geometric", strike: 12.5 } as const];
    const result = priceOption({ market, contract, solver: { ...solver, tolerance: 1e-2 } });
    expectHonest(result, closedForm(market, contract)!);
  });

  test.each([
    { ...put, payoff: "min", exercise: "american" },
    { ...put, payoff: "max", type: "call", exercise: "bermudan", exerciseTimes: [0.3, 0.7] },
    { ...put, weights: [0.5, 0.5], barriers: [{ ...barrier("down", "in", 85), monitoringTimes: [0.5, 1] }] },
  ] as const)("it agrees with principal-axes on %j", (contract) => {
    const market = { ...two, dividends: [0.08, 0.02] };
    const other = priceOption({ market, contract, solver: { ...solver, method: "principal-axes", tolerance: 3e-4 } });
    expectHonest(priceOption({ market, contract, solver }), { price: other.price, uncertainty: other.errorEstimate! });
  });
});

describe("continuous barriers", () => {
  test("one barrier matches its formula, near the spot or far from it", () => {
    const terms = fc.record({
      type: fc.constantFrom("call", "put"),
      strike: between(80, 120),
      maturity: fc.constantFrom(0.02, 1, 10),
      rebate: fc.constantFrom(0, 3),
    });
    const knocks = fc.constantFrom("in", "out");
    fc.assert(
      fc.property(terms, knocks, fc.constantFrom(50, 90, 99.9, 100.1, 115, 300), (some, knock, level) => {
        const contract = { ...put, ...some, barriers: [barrier(level < 100 ? "down" : "up", knock, level)] };
        expectHonest(priceOption({ market: one, contract, solver }), closedForm(one, contract)!);
      }),
      { numRuns: 20 },
    );
  });

  test("a barrier on another asset matches its formula at a high correlation", () => {
    const market = { ...two, correlation: -0.9 };
    const contract = { ...put, weights: [1, 0], barriers: [barrier("up", "in", 110, 1)] };
    expectHonest(priceOption({ market, contract, solver }), closedForm(market, contract)!);
  });

  test("in and out add up to the plain option, with barriers on both assets", () => {
    const plain = { ...put, payoff: "min" } as const;
    const [knockIn, knockOut] = (["in", "out"] as const).map((knock) => {
      const barriers = [barrier("down", knock, 70), barrier("up", knock, 130, 1)];
      return priceOption({ market: two, contract: { ...plain, barriers }, solver });
    });
    expect(Math.min(knockIn.price, knockOut.price)).toBeGreaterThan(1);
    const error = Math.abs(knockIn.price + knockOut.price - closedForm(two, plain)!.price);
    expect(error).toBeLessThanOrEqual(knockIn.errorEstimate! + knockOut.errorEstimate!);
  });

  test.each([
    { ...put, rebate: 1, barriers: [barrier("down", "out", 75), barrier("up", "out", 125)] },
    { ...put, exercise: "american", barriers: [barrier("down", "out", 85)] },
    { ...put, exercise: "american", rebate: 2, barriers: [barrier("up", "in", 108)] },
  ] as const)("it matches dense finite differences on %j", (contract) => {
    expectHonest(priceOption({ market: one, contract, solver }), finiteDifferences(one, contract));
  });

  test("a knock-in on a fixed grid matches its formula", () => {
    const contract = { ...put, barriers: [barrier("down", "in", 85)] };
    const { price } = priceOption({ market: one, contract, solver: { ...solver, bits: 8 } });
    expect(price / closedForm(one, contract)!.price).toBeCloseTo(1, 3);
  });

  test("an asset with no vol knocks on its forward", () => {
    const market = { ...two, vols: [0.25, 0] };
    const [missed, reached] = [101, 97].map((level) => {
      const contract = { ...put, weights: [1, 0], rebate: 2, barriers: [barrier("up", "out", level, 1)] };
      return priceOption({ market, contract, solver: { ...solver, maxRank: 3 } });
    });
    expectHonest(missed, blackScholes({ ...put, spot: 100, vol: 0.25, rate: 0.04 }));
    expectHonest(reached, { price: (2 * 95) / 97 });
  });
});

describe("local volatility", () => {
  const spots = Array.from({ length: 600 }, (_, k) => 100 * Math.exp((k - 400) / 100));
  const cev = { times: [0], spots, values: [spots.map((spot) => 0.3 * Math.sqrt(100 / spot))] };

  test.each([undefined, 7])("a table of the CEV model gives the CEV price, with bits %s", (bits) => {
    const exact = cevPrice({ ...put, spot: 100, vol: 0.3, rate: 0.05, dividend: 0.02, elasticity: 0.5 });
    const { price } = priceOption({ market: { ...one, vols: [cev] }, contract: put, solver: { ...solver, bits } });
    expect(Math.abs(price / exact - 1)).toBeLessThan(bits ? 2e-3 : 3e-5);
  });

  test("a short burst of vol is worth its variance", () => {
    const burst = { times: [0.4, 0.401, 0.402], spots: [100], values: [[0.05], [2], [0.05]] };
    const variance = 0.998 * 0.05 ** 2 + (0.002 * (2 ** 2 + 2 * 0.05 + 0.05 ** 2)) / 3;
    const exact = blackScholes({ ...put, spot: 100, vol: Math.sqrt(variance), rate: 0.05, dividend: 0.02 });
    expectHonest(priceOption({ market: { ...one, vols: [burst] }, contract: put, solver }), exact);
  });

  test("two skews match dense finite differences", () => {
    const values = [
      [0.4, 0.25, 0.2],
      [0.3, 0.2, 0.22],
    ];
    const market = { ...two, vols: [cev, { times: [0, 1], spots: [60, 100, 150], values }] };
    const contract = { ...put, weights: [0.5, 0.5] };
    expectHonest(priceOption({ market, contract, solver }), finiteDifferences(market, contract, { tolerance: 3e-4 }));
  });
});

describe("limits", () => {
  const contract = { ...put, weights: [0.5, 0.5] };

  test.each([
    [{ budget: 1e-3, tolerance: 1e-6 }, "solver.budget"],
    [{ maxRank: 2 }, "solver.maxRank"],
    [{ timeSteps: 2, scheme: "backward-euler" }, "solver.timeSteps"],
  ] as const)("%j is not called converged, and the warning names %s", (settings, named) => {
    useCountingClock(0.01);
    const result = priceOption({ market: two, contract, solver: { ...solver, ...settings } });
    expect(result.converged).toBe(false);
    expect(result.warnings.join()).toContain(named);
    const error = Math.abs(result.price - priceOption({ market: two, contract }).price);
    expect(error).toBeLessThanOrEqual(result.errorEstimate!);
  });

  test.each([{ tolerance: 1e-2 }, { bits: 6 }])("with %j, reruns of an American put give its vega", (chosen) => {
    const { spec } = validateSpec({
      market: two,
      contract: { ...contract, exercise: "american" },
      solver: { ...solver, ...chosen },
    });
    const [{ market }, problem] = [spec, problemOf(spec)];
    const solution = solve(problem, "time-stepping");
    const rerun = rerunnerOf(solution);
    const priceOf = ([field]: typeof solution.fields) => fieldValues(field, onePoint(market.spots))[0];
    const priceAt = (bump: number) => priceOf(rerun(bumped(problem.model, { kind: "vol", asset: 0 }, bump)));
    const [tiny, small] = [1e-6, 1e-4].map((bump) => (priceAt(bump) - priceAt(-bump)) / (2 * bump));
    const [down, up] = [0.24, 0.26].map(
      (vol) => priceOption({ market: { ...two, vols: [vol, 0.3] }, contract: spec.contract }).price,
    );
    expect(priceAt(0)).toBeCloseTo(priceOf(solution.fields), 10);
    expect(Math.abs(tiny / small - 1)).toBeLessThan(1e-3);
    expect(Math.abs(small / ((up - down) / 0.02) - 1)).toBeLessThan(2e-2);
  });
});
