import { kronecker } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { dyadicGrid, interpolate, lagrangeWeights, polynomial, sine } from "../src";
import { expectClose } from "./support";

test("n-point weights reproduce every power below n, with two derivatives", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 20 }), fc.nat(40), (points, size, at) => {
      const [position, count] = [(at / 40) * (size - 1), Math.min(points, size)];
      const orders = [0, 1, 2].map(() => new Float64Array(count));
      const start = lagrangeWeights(position, size, points, orders[0], orders[1], orders[2]);
      expect(start >= 0 && start + count <= size).toBe(true);
      for (let power = 0; power < count; power++) {
        const moments = orders.map((weights) =>
          weights.reduce((sum, w, k) => sum + w * (start + k - position) ** power, 0),
        );
        expectClose(moments, [Number(power === 0), Number(power === 1), 2 * Number(power === 2)], 1e-7);
      }
    }),
    { numRuns: 200 },
  );
});

test("the stencil is centred", () => {
  const weights = new Float64Array(4);
  expect(lagrangeWeights(2.5, 16, 4, weights)).toBe(1);
  expectClose(weights, [-1 / 16, 9 / 16, 9 / 16, -1 / 16]);
});

const axes = [dyadicGrid(7, 0, 2), dyadicGrid(3, -1, 1)];
const surface = kronecker(sine(axes[0]), polynomial(axes[1], [0, 0, 0, 1]));

test("a train is interpolated and differentiated between its nodes", () => {
  fc.assert(
    fc.property(fc.nat(200), fc.nat(200), (i, j) => {
      const [x, y] = [i / 100, j / 100 - 1];
      expect(interpolate(surface, axes, [x, y])).toBeCloseTo(Math.sin(x) * y ** 3, 7);
      expect(interpolate(surface, axes, [x, y], { points: 6, derivatives: [1, 2] })).toBeCloseTo(
        Math.cos(x) * 6 * y,
        6,
      );
    }),
  );
});

test("nothing is extrapolated", () => {
  expect(() => interpolate(surface, axes, [2.01, 0])).toThrow("2.01 is outside the grid");
  expect(() => interpolate(surface, axes, [NaN, 0])).toThrow("NaN is outside the grid");
});
