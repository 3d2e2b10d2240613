import fc from "fast-check";
import { expect, test } from "vitest";
import { remainingError, unsettledError } from "../../../src/engines/refinement/convergence";
import { richardsonWeights } from "../../../src/engines/refinement/richardson";

const LIMIT = 7;
const between = (min, max) => fc.double({ min, max, noNaN: true });

function extrapolated(steps, orders, resultAt) {
  const weights = richardsonWeights(steps, orders);
  return steps.slice(-weights.length).reduce((sum, step, k) => sum + weights[k] * resultAt(step), 0);
}

/** The sizes of the changes in a sequence, the latest first. */
const changesOf = (results) =>
  results
    .slice(1)
    .map((result, k) => Math.abs(result - results[k]))
    .reverse();

/** The true and the estimated error after some halvings of the step, for a scheme taken to be of the given order. */
function errors(resultAt, order, levels) {
  const steps = Array.from({ length: levels }, (_, level) => 2 ** -level);
  const results = steps.map((_, level) => extrapolated(steps.slice(0, level + 1), [order], resultAt));
  const estimate = remainingError(changesOf(steps.map(resultAt)), changesOf(results), 2 ** order);
  return { actual: Math.abs(results.at(-1) - LIMIT), estimate };
}

test("the weights are the textbook's for halved steps", () => {
  const close = (weights) => weights.map((weight) => expect.closeTo(weight, 13));
  expect(richardsonWeights([4, 2, 1], [2])).toEqual(close([-1 / 3, 4 / 3]));
  expect(richardsonWeights([4, 2, 1], [1, 2])).toEqual(close([1 / 3, -2, 8 / 3]));
});

test("too few distinct steps cancel fewer terms", () => {
  expect(richardsonWeights([1], [1, 2])).toEqual([1]);
  expect(richardsonWeights([1, 1], [1, 2])).toEqual([1]);
  expect(richardsonWeights([2, 1], [1, 2])).toEqual([-1, 2]);
});

test("the listed error terms cancel, for any steps", () => {
  const orders = fc.constantFrom([1, 2], [0.5, 1], [2, 4]);
  fc.assert(
    fc.property(orders, between(1.3, 3), between(1.3, 3), between(-5, 5), between(-5, 5), ([p, q], r, s, a, b) => {
      const resultAt = (step) => LIMIT + a * step ** p + b * step ** q;
      expect(extrapolated([1, 1 / r, 1 / r / s], [p, q], resultAt)).toBeCloseTo(LIMIT, 9);
    }),
  );
});

test("the estimate bounds the error of a sequence with the expected order, and is not far above it", () => {
  const { actual, estimate } = errors((step) => LIMIT + step ** 2 + 0.1 * step ** 3, 2, 5);
  expect(estimate).toBeGreaterThan(actual);
  expect(estimate).toBeLessThan(10 * actual);
});

test("the estimate bounds the error of a sequence that converges more slowly than expected", () => {
  fc.assert(
    fc.property(between(0.2, 1.9), fc.integer({ min: 4, max: 8 }), (order, levels) => {
      const { actual, estimate } = errors((step) => LIMIT + step ** order, 2, levels);
      expect(estimate).toBeGreaterThan(actual * (1 - 1e-6));
    }),
  );
});

test("two results that agree by luck do not hide the change before them", () => {
  expect(remainingError([1, 4, 16], [0, 0.8, 5], 4)).toBeGreaterThan(0.01);
});

test("changes that turn or do not shrink put a floor under the error, unless noise explains them", () => {
  expect(unsettledError([1, 4], 0)).toBe(0);
  expect(unsettledError([1, -4], 0)).toBeGreaterThan(1);
  expect(unsettledError([1, 1.1], 0)).toBeGreaterThan(1);
  expect(unsettledError([1, 1.1], 0.5)).toBe(0);
});
