import { describe, expect, test } from "vitest";
import { priceOption, queryBatch, solveSurface } from "../../src";
import { distance, line } from "../specs";
import { americanOnGrid } from "./american-grid";

/** What the default tolerance allows. */
const ALLOWED = { price: 1e-3, delta: 1e-2, gamma: 5e-2 };

const shortPut = [
  { type: "put", strike: 110, maturity: 14 / 365 },
  { spot: 108, vol: 0.1, rate: 0.02, dividend: 0 },
];
const call = [
  { type: "call", strike: 100, maturity: 0.5 },
  { spot: 125, vol: 0.25, rate: 0.03, dividend: 0.07 },
];

function specOf([terms, { spot, vol, rate, dividend }], method, at = spot) {
  return {
    market: { spots: [at], vols: vol, rate, dividends: dividend },
    contract: { ...terms, payoff: "basket", exercise: "american" },
    solver: { method, budget: 1000 },
  };
}

describe.each([
  ["a short put", shortPut, ["time-stepping", "principal-axes", "common-factors"]],
  ["a call with dividends", call, ["principal-axes", "common-factors"]],
])("%s has the Greeks of a fine grid, right up to the exercise boundary", (_, problem, methods) => {
  const [terms, market] = problem;
  const { at, boundary } = americanOnGrid(terms, market);
  const spotAt = (deviations) =>
    boundary * Math.exp((terms.type === "put" ? 1 : -1) * deviations * market.vol * Math.sqrt(terms.maturity));
  const cost = Math.abs(market.rate * terms.strike - market.dividend * boundary);

  test.each(methods)("on a surface by %s", (method) => {
    const [surface, spots] = [solveSurface(specOf(problem, method)), line([spotAt(-0.5)], [spotAt(0.7)], 300)];
    const { price, exercise, greeks } = queryBatch(surface, spots, { greeks: true });
    expect(queryBatch(surface, spots).exercise).toEqual(exercise);
    expect(distance([...queryBatch(surface, spots).price], [...price])).toBeLessThan(1e-10);
    expect(exercise.join("")).toMatch(/^1+0+$/);
    // The points are 0.004 deviations apart.
    expect(Math.abs(exercise.indexOf(0) - spots[0].findIndex((spot) => at(spot).gamma > 0))).toBeLessThanOrEqual(1);
    spots[0].forEach((spot, point) => {
      const expected = at(spot);
      expect(price[point] === Math.abs(spot - terms.strike)).toBe(exercise[point] === 1);
      expect(distance(price[point], expected.price)).toBeLessThan(ALLOWED.price);
      expect(distance(greeks.delta[0][point], expected.delta)).toBeLessThan(ALLOWED.delta);
      if (exercise[point]) expect(greeks.gamma[0][0][point]).toBe(0);
      if (exercise[point] || expected.gamma === 0) return;
      expect(distance(greeks.gamma[0][0][point], expected.gamma)).toBeLessThan(ALLOWED.gamma);
      expect(Math.abs(greeks.theta[point] - expected.theta)).toBeLessThan(ALLOWED.gamma * (cost - expected.theta));
    });
  });

  test.each([0.02, 0.15])("in a price, %d deviations from it", (deviations) => {
    const { gamma, exercise } = priceOption(specOf(problem, "auto", spotAt(deviations)));
    expect(exercise).toBe(false);
    expect(distance(gamma, at(spotAt(deviations)).gamma)).toBeLessThan(ALLOWED.gamma);
  });
});

test("a geometric basket has the gammas of the one asset that it amounts to", () => {
  const [terms, [a, b], correlation] = [{ type: "put", strike: 100, maturity: 0.25 }, [0.25, 0.35], 0.3];
  const variance = (a * a + b * b + 2 * correlation * a * b) / 4;
  const alone = americanOnGrid(terms, {
    vol: Math.sqrt(variance),
    rate: 0.05,
    dividend: (a * a + b * b) / 4 - variance / 2,
  });
  const surface = solveSurface({
    market: { spots: [84, 84], vols: [a, b], rate: 0.05, correlation },
    contract: { ...terms, payoff: "geometric", exercise: "american" },
    solver: { region: [0.9, 1.1], budget: 1000 },
  });
  const spots = line([76, 82], [92, 88], 200);
  const { exercise, greeks } = queryBatch(surface, spots, { greeks: true });
  expect(exercise.join("")).toMatch(/^1+0+$/);
  exercise.forEach((flag, point) => {
    const mean = Math.sqrt(spots[0][point] * spots[1][point]);
    if (Math.abs(mean / alone.boundary - 1) < 5e-4) return;
    const { delta, gamma } = alone.at(mean);
    const expected = [0, 1].map((i) =>
      [0, 1].map(
        (j) => (gamma * mean ** 2 + (i === j ? -1 : 1) * delta * mean) / 4 / spots[i][point] / spots[j][point],
      ),
    );
    expect(flag).toBe(Number(mean < alone.boundary));
    expect(
      distance(
        greeks.gamma.map((row) => row.map((column) => column[point])),
        expected,
      ),
    ).toBeLessThan(ALLOWED.gamma);
  });
});
