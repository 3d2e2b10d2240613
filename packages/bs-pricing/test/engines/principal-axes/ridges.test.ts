import { expect, test } from "vitest";
import { priceOption, riskReport } from "../../../src";

const market = { spots: [100, 100], vols: [0.2, 0.3], rate: 0.05, correlation: 0.3 };
const put = { payoff: "max", type: "put", strike: 100, maturity: 1, exercise: "american" } as const;
const call = { ...put, payoff: "min", type: "call" } as const;
const solver = { budget: 3600 };

// From the references' finite differences, whose grid has a line of nodes on the ridge.
test.each([
  ["on the ridge", market, put, 4.0755, 1e-3],
  ["off it", { ...market, spots: [100, 110] }, { ...call, strike: 95 }, 10.0348, 1.4e-3],
  [
    "just beside it",
    { ...market, spots: [100, 101], vols: [0.15, 0.4], dividends: [0.02, 0.04], correlation: 0.5 },
    { ...put, strike: 110 },
    10.0907,
    2.1e-3,
  ],
])("spots %s converge with few dates", (_, market, contract, price, uncertainty) => {
  const result = priceOption({ market, contract, solver });
  expect(result.converged).toBe(true);
  expect(Math.abs(result.price - price)).toBeLessThan(result.errorEstimate + uncertainty);
  expect(result.details.dates).toBeLessThan(300);
});

test("a third asset that is far from the lead changes nothing", () => {
  const three = { spots: [100, 100, 20], vols: [0.2, 0.3, 0.1], rate: 0.05, correlation: 0.3 };
  const result = priceOption({ market: three, contract: put, solver: { ...solver, tolerance: 1e-2 } });
  expect(result.converged).toBe(true);
  expect(Math.abs(result.price - 4.0755)).toBeLessThan(result.errorEstimate + 1e-3);
});

test.each([
  ["a tie", new Array(12).fill(100), { ...call, strike: 70 }, 30],
  ["a leader deep in the money", [60, 55, 52, 58, 40, 51], put, 40],
])("%s among many assets is exercised now", (_, spots, contract, price) => {
  const result = riskReport({
    market: { ...market, spots, vols: 0.2 },
    contract,
    solver: { ...solver, tolerance: 1e-4 },
  });
  expect(result).toMatchObject({ price, converged: true, exercise: true, theta: 0, deltaError: 0, rho: 0 });
  expect(Math.abs(result.delta.reduce((sum, delta) => sum + delta))).toBeCloseTo(1, 5);
});
