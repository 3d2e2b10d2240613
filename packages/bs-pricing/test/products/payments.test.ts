import { expect, test } from "vitest";
import { payoffAt, priceOption, riskReport, solveSurface, validateSpec } from "../../src";
import { distance, note, refusal, two } from "../specs";

const lagged = { ...note, paymentTimes: [0.75, 1.25] };
const solver = { tolerance: 1e-4 };

test("at a flat rate, one lag for all payments discounts the whole price by it, and adds itself to the duration", () => {
  const [prompt, late] = [note, lagged].map((contract) => riskReport({ market: two, contract, solver }));
  const discount = Math.exp(-0.04 * 0.25);
  expect(distance(late.price, discount * prompt.price)).toBeLessThan(1e-4);
  expect(distance(late.rho, discount * (prompt.rho - 0.25 * prompt.price))).toBeLessThan(5e-3);
});

test("a remembered coupon is paid on the date of the coupon that brings it", () => {
  // The forward misses the first coupon, and makes the second.
  const market = { spots: [80], vols: [0], rate: 0.1 };
  const contract = { ...note, initialLevels: [100], paymentTimes: [0.6, 2] };
  expect(priceOption({ market, contract }).price).toBeCloseTo(108 * Math.exp(-0.2), 12);
});

test("the payoff is the amount, whenever it is paid", () => {
  const surface = solveSurface({ market: two, contract: lagged, solver: { tolerance: 1e-2 } });
  expect([...payoffAt(surface, [[100], [90]])]).toEqual([104]);
});

test("a term sheet's maturity may be its last payment", () => {
  expect(validateSpec({ market: two, contract: { ...lagged, maturity: 1.25 } }).spec.contract).toEqual(lagged);
});

test.each([
  [{ paymentTimes: [1.25] }, "contract.paymentTimes", /1 date for 2 observations/],
  [{ paymentTimes: [0.75, 0.9] }, "contract.paymentTimes[1]", /0\.9, before its observation 1/],
  [{ maturity: 1.1 }, "contract.maturity", /ends at its last observation/],
])("refuses %j", (change, field, message) => {
  const error = refusal(() => validateSpec({ market: two, contract: { ...lagged, ...change } }));
  expect(error.field).toBe(field);
  expect(error.message).toMatch(message);
});
