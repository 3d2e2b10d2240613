import { expect, test } from "vitest";
import { decodeSurface, encodeSurface, ENGINE_NAMES, priceOption, queryPoint, solveSurface } from "../../src";
import { one, put, two } from "../specs";
import { useCountingClock } from "./clock";

test.each(ENGINE_NAMES)("%s stops even in its first run, and says that its price is a stand-in", (method) => {
  const [market, contract] = method === "dense-grid" ? [one, { ...put, exercise: "american" }] : [two, put];
  const seconds = useCountingClock(1000);
  const result = priceOption({ market, contract, solver: { method, budget: 1 } });
  expect(seconds()).toBeLessThan(20);
  expect(result).toMatchObject({ converged: false, method, errorEstimate: 105 });
  expect(result.warnings[0]).toMatch(/budget ran out .* stand-in/);
});

test("a surface whose budget ran out at once is saved, opens and answers", () => {
  useCountingClock(1000);
  const surface = solveSurface({
    market: two,
    contract: { ...put, strike: 250 },
    solver: { budget: 1, keepTimes: [0.5] },
  });
  const opened = decodeSurface(encodeSurface(surface));
  expect(opened.result.converged).toBe(false);
  const atForwards = 250 * Math.exp(-0.04) - 100 * Math.exp(-0.02) - 90;
  expect(queryPoint(opened, two.spots).price).toBeCloseTo(atForwards, 9);
});

test("the kept dates of a surface share one grace", () => {
  const keepTimes = Array.from({ length: 100 }, (_, date) => (date + 1) / 200);
  const seconds = useCountingClock(1);
  const { dates } = solveSurface({
    market: two,
    contract: { ...put, payoff: "min", exercise: "american" },
    solver: { budget: 1, keepTimes },
  });
  expect(dates).toHaveLength(101);
  expect(seconds()).toBeLessThan(1.2 + 1);
});
