import { constant, randomTrain, toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cross, crossTrains, maximum, minimum } from "../src";
import { onBits, onCube, PIVOTINGS, seeds, shapes, smooth, sum, tabulate, worstError } from "./tensors";

test("maximum and minimum agree with the dense ones", () => {
  fc.assert(
    fc.property(shapes(4, 5), seeds, (sizes, seed) => {
      const [a, b] = [randomTrain(sizes, 2, seed), randomTrain(sizes, 3, seed + 1)];
      const [x, y] = [toDense(a), toDense(b)];
      expect(
        worstError(
          maximum(a, b).train,
          x.map((value, at) => Math.max(value, y[at])),
        ),
      ).toBeLessThan(1e-8);
      expect(
        worstError(
          minimum(a, 0).train,
          x.map((value) => Math.min(value, 0)),
        ),
      ).toBeLessThan(1e-8);
    }),
    { numRuns: 40 },
  );
});

test.each(PIVOTINGS)("with %s pivoting, a function of trains and of the index is right at every entry", (pivoting) => {
  const { train } = cross(smooth.f, smooth.sizes, { tolerance: 1e-13 });
  const result = crossTrains(
    [train, constant(smooth.sizes, 2)],
    ([a, b], indices) => {
      const index = indices();
      return a.map((value, p) => b[p] / value + index[5 * p + 1] / 8);
    },
    { pivoting },
  );
  expect(result.converged).toBe(true);
  expect(worstError(result.train, tabulate(onCube(5, 9, (x) => 2 + 2 * sum(x) + x[1])))).toBeLessThan(1e-8);
});

test("the positive part of a quantized wave has its kinks in the right places", () => {
  const wave = onBits(16, (x) => Math.sin(20 * x));
  const { train, converged } = maximum(cross(wave.f, wave.sizes).train, 0);
  expect(converged).toBe(true);
  expect(
    worstError(
      train,
      tabulate(wave).map((value) => Math.max(value, 0)),
    ),
  ).toBeLessThan(1e-8);
});

test("unlike sizes and a division by zero are named", () => {
  expect(() => maximum(constant([2, 3], 1), constant([3, 2], 1))).toThrow("trains[1] must be of sizes [2, 3]");
  expect(() => crossTrains([constant([2], 0)], ([a]) => a.map((value) => 1 / value))).toThrow("Infinity at index [0]");
});
