import { referencePrice } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import {
  decodeSurface,
  describeSurface,
  encodeSurface,
  ENGINE_NAMES,
  queryBatch,
  queryPoint,
  solveSurface,
} from "../../src";
import { distance, line, note, one, put, refusal, two } from "../specs";
import { useCountingClock } from "../engines/clock";

const tolerance = 2e-3;
const down = { asset: 0, direction: "down", knock: "out", level: 85 };
const smile = {
  times: [0, 1],
  spots: [60, 140],
  values: [
    [0.35, 0.2],
    [0.3, 0.15],
  ],
};
const straddle = ([spots]) => spots.map((spot) => Math.abs(spot - 100));

describe("a saved surface holds its tolerance across its region", () => {
  test.each([
    ["a basket", two, { ...put, strike: 190 }, "principal-axes"],
    ["a spread", two, { ...put, type: "call", weights: [1, -1], strike: 5 }, "principal-axes"],
    ["a best-of", two, { ...put, payoff: "max", type: "call" }, "principal-axes"],
    ["a geometric basket", two, { ...put, payoff: "geometric" }, "principal-axes"],
    ["an American", one, { ...put, exercise: "american" }, "principal-axes"],
    ["a Bermudan", one, { ...put, exercise: "bermudan", exerciseTimes: [0, 0.5] }, "principal-axes"],
    [
      "a watched date",
      one,
      { ...put, barriers: [{ ...down, knock: "in", monitoringTimes: [0.5, 1] }] },
      "principal-axes",
    ],
    ["an autocallable", two, note, "principal-axes"],
    ["a custom payoff", one, { payoff: straddle, maturity: 1, exercise: "american" }, "principal-axes"],
    ["no vol", { ...two, vols: [0, 0] }, { ...put, strike: 200 }, "principal-axes"],
    ["no time", two, { ...put, strike: 200, maturity: 0 }, "principal-axes"],
    ["a call", one, { ...put, type: "call" }, "time-stepping"],
    ["an American", one, { ...put, exercise: "american" }, "time-stepping"],
    ["a knock-out", one, { ...put, type: "call", barriers: [down], rebate: 2 }, "time-stepping"],
    ["a knock-in", one, { ...put, barriers: [{ ...down, knock: "in" }] }, "time-stepping"],
    ["local volatility", { ...one, vols: [smile] }, put, "time-stepping"],
    ["a call", one, { ...put, type: "call" }, "space-time"],
  ])("%s (%$)", (_, market, contract, method) => {
    const solved = solveSurface({ market, contract, solver: { method, tolerance, budget: 1000 } });
    const payoff = typeof contract.payoff === "function" ? contract.payoff : undefined;
    const surface = decodeSurface(encodeSurface(solved), { payoff });
    expect(surface.result).toMatchObject({ converged: true, method });
    expect(surface.regionError).toBeLessThanOrEqual(tolerance);

    const { lower, upper } = surface.region;
    const scenarios = line(lower.with(0, upper[0]), upper.with(0, lower[0]), 4);
    const values = queryBatch(surface, scenarios, { greeks: true });
    expect(values).toEqual(queryBatch(solved, scenarios, { greeks: true }));
    values.price.forEach((price, at) => {
      const exact = referencePrice({ ...market, spots: scenarios.map((column) => column[at]) }, contract, {
        tolerance: 3e-4,
      });
      expect(Math.abs(price - exact.price)).toBeLessThanOrEqual(
        tolerance * Math.max(price, surface.result.price) + exact.uncertainty,
      );
    });
    expect(surface.result).toMatchObject(queryPoint(surface, market.spots));
  });
});

test("the default region is ±20%, narrowed to three deviations", () => {
  const market = { ...two, vols: [0.1, 0.4] };
  const { region } = solveSurface({ market, contract: { ...put, strike: 190, maturity: 0.25 } });
  expect(region).toEqual({ lower: [85, 72], upper: [115, 108] });
});

describe("later dates", () => {
  const near = (surface, time, contract, market = one) => {
    const { price } = queryPoint(surface, [95], { time });
    expect(price / referencePrice({ ...market, spots: [95] }, contract).price).toBeCloseTo(1, 2.7);
  };

  test("a kept date prices the aged contract, and no other date is guessed", () => {
    const contract = { ...put, exercise: "bermudan", exerciseTimes: [0.25, 0.75] };
    const surface = decodeSurface(
      encodeSurface(solveSurface({ market: one, contract, solver: { keepTimes: [1, 1 / 3] } })),
    );
    expect(describeSurface(surface)).toMatchObject({ times: [0, 1 / 3, 1], anyTime: false });
    near(surface, 0.333333, { ...contract, maturity: 2 / 3, exerciseTimes: [0.75 - 1 / 3] });
    expect(queryPoint(surface, [95], { time: 1 })).toMatchObject({
      price: 10,
      delta: [expect.closeTo(-1, 8)],
      exercise: true,
    });
    expect(refusal(() => queryPoint(surface, [95], { time: 0.5 })).message).toMatch(/keeps only.*keepTimes/);
    expect(refusal(() => queryPoint(surface, [95], { time: 2 })).message).toMatch(/maturity 1/);
  });

  test("a vol table ages with the contract", () => {
    const falling = { times: [0, 1], spots: [100], values: [[0.4], [0.2]] };
    const surface = solveSurface({ market: { ...one, vols: [falling] }, contract: put, solver: { keepTimes: [0.5] } });
    near(surface, 0.5, { ...put, maturity: 0.5 }, { ...one, vols: [Math.sqrt((0.3 ** 3 - 0.2 ** 3) / 0.3)] });
  });

  test("a space-time surface answers on any date", () => {
    const surface = decodeSurface(
      encodeSurface(solveSurface({ market: one, contract: put, solver: { method: "space-time" } })),
    );
    expect(describeSurface(surface).anyTime).toBe(true);
    near(surface, 0.37, { ...put, maturity: 0.63 });
  });
});

test("a surface that cannot reach its tolerance says so", () => {
  const contract = { ...put, payoff: "min" };
  const { result, regionError } = solveSurface({ market: two, contract, solver: { maxRank: 1, budget: 5 } });
  expect(result).toMatchObject({
    converged: false,
    warnings: [expect.stringMatching(/solver\.(maxRank|budget)/), expect.stringContaining("Greeks miss")],
  });
  expect(regionError).toBeGreaterThan(1e-3);
});

test.each(ENGINE_NAMES)("%s: a surface whose budget is spent at once is still returned, unconverged", (method) => {
  const contract =
    method === "dense-grid" ? { ...put, weights: [1, 0], exercise: "american" } : { ...put, payoff: "min" };
  useCountingClock(1e-3);
  const { result } = solveSurface({ market: two, contract, solver: { method, tolerance: 1e-6, budget: 1e-9 } });
  expect(result.converged).toBe(false);
  expect(result.warnings[0]).toContain("solver.budget");
  expect(distance(result.price, referencePrice(two, contract).price)).toBeLessThan(0.05);
});
