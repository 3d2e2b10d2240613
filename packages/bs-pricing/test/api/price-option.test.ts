import { closedForm } from "@fullgrid/references";
import fc from "fast-check";
import { expect, test } from "vitest";
import { priceOption } from "../../src";
import { distance, one, put, refusal, two } from "../specs";

const down = { direction: "down", knock: "out", level: 85 };

test("one asset's price and Greeks are those of Black and Scholes", () => {
  const percent = (min, max) => fc.integer({ min, max }).map((points) => points / 100);
  const terms = fc.record({
    type: fc.constantFrom("call", "put"),
    strike: fc.integer({ min: 90, max: 110 }),
    maturity: percent(25, 300),
  });
  fc.assert(
    fc.property(percent(15, 60), percent(-2, 8), terms, (vol, rate, drawn) => {
      const [market, contract] = [
        { ...one, vols: [vol], rate },
        { ...put, ...drawn },
      ];
      const exact = (spot, time = 0) =>
        closedForm({ ...market, spots: [spot] }, { ...contract, maturity: drawn.maturity - time }).price;
      const result = priceOption({ market, contract, solver: { tolerance: 1e-5 } });
      expect(distance(result.price, exact(100))).toBeLessThan(1e-5);
      expect(distance(result.delta, (exact(100.01) - exact(99.99)) / 0.02)).toBeLessThan(1e-3);
      expect(distance(result.gamma, (exact(100.1) - 2 * exact(100) + exact(99.9)) / 0.01)).toBeLessThan(1e-3);
      expect(result.theta).toBeCloseTo((exact(100, 1e-4) - exact(100, -1e-4)) / 2e-4, 1.5);
    }),
    { numRuns: 20 },
  );
});

test("what is already decided is exact, and needs no grid", () => {
  const knocked = { ...put, barriers: [{ ...down, level: 100 }], rebate: 3 };
  const exact = { errorEstimate: 0, converged: true, maxRank: 0, gamma: [[0]] };
  expect(priceOption({ market: one, contract: knocked })).toMatchObject({ ...exact, price: 3, delta: [0], theta: 0 });
  expect(priceOption({ market: one, contract: { ...put, maturity: 0 } })).toMatchObject({ ...exact, price: 5 });
  const forward = 105 * Math.exp(-0.04) - 100 * Math.exp(-0.02);
  expect(priceOption({ market: { ...one, vols: 0 }, contract: put })).toMatchObject({
    ...exact,
    price: expect.closeTo(forward, 12),
  });
});

test("auto takes the first engine that can do the job", () => {
  const methodOf = (contract, solver = {}) =>
    priceOption({ market: one, contract, solver: { tolerance: 1e-2, ...solver } }).method;
  expect(methodOf(put)).toBe("principal-axes");
  expect(methodOf({ ...put, barriers: [down] })).toBe("principal-axes");
  expect(methodOf({ ...put, barriers: [down], exercise: "american" })).toBe("dense-grid");
  expect(methodOf(put, { scheme: "backward-euler" })).toBe("time-stepping");
});

test("a method that cannot do the job is refused, with those that can", () => {
  const refused = (contract, solver) => refusal(() => priceOption({ market: one, contract, solver })).message;
  expect(refused({ ...put, exercise: "american" }, { method: "space-time" })).toMatch(
    /early exercise. Use principal-axes, dense-grid, common-factors or time-stepping/,
  );
  expect(refused({ ...put, barriers: [down] }, { boundary: "paper" })).toMatch(
    /no choice.*principal-axes cannot.*time-stepping cannot/,
  );
});

test("the same spec gives the same numbers", () => {
  const spec = { market: two, contract: { ...put, payoff: "min" } };
  const [first, second] = [priceOption(spec), priceOption(spec)];
  expect({ ...first, seconds: 0, details: {} }).toEqual({ ...second, seconds: 0, details: {} });
});

test("throwing from onProgress cancels", () => {
  const onProgress = () => {
    throw new Error("cancelled");
  };
  expect(() => priceOption({ market: one, contract: put }, { onProgress })).toThrow("cancelled");
});
