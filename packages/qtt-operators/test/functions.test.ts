import { entry, maxRankOf, toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { dyadicGrid, exponential, exponentialSum, gridPoints, polynomial, sine } from "../src";
import { expectClose, grids, nodesOf, reals } from "./support";

test("a grid includes the ends that its kind names", () => {
  expectClose(gridPoints(dyadicGrid(2, 0, 3)), [0, 1, 2, 3]);
  expectClose(gridPoints(dyadicGrid(2, 0, 4, "half-open")), [0, 1, 2, 3]);
  expectClose(gridPoints(dyadicGrid(2, 0, 5, "open")), [1, 2, 3, 4]);
});

test("a parameter that is not finite is refused by name", () => {
  const grid = dyadicGrid(3, 0, 1);
  expect(() => exponential(grid, NaN)).toThrow("A rate is NaN");
  expect(() => exponentialSum([grid], [{ scale: Infinity, rates: [1] }])).toThrow("A scale is Infinity");
  expect(() => polynomial(grid, [1, NaN])).toThrow("A coefficient is NaN");
  expect(() => sine(grid, NaN)).toThrow("frequency is NaN");
});

test("a bad grid is refused by name", () => {
  expect(() => dyadicGrid(3, 0, 1, "periodic" as never)).toThrow("Use closed, half-open, open");
  expect(() => dyadicGrid(2.5, 0, 1)).toThrow("bits is 2.5");
  expect(() => dyadicGrid(3, 1, 1)).toThrow("interval is [1, 1]");
  expect(() => dyadicGrid(3, 0, Infinity)).toThrow("finite");
});

test("exponentials and sines match their samples, at ranks 1 and 2", () => {
  fc.assert(
    fc.property(grids(), reals(), reals(), (grid, rate, phase) => {
      const x = gridPoints(grid);
      expectClose(
        toDense(exponential(grid, rate)),
        x.map((at) => Math.exp(rate * at)),
      );
      expectClose(
        toDense(sine(grid, rate, phase)),
        x.map((at) => Math.sin(rate * at + phase)),
      );
      expect(maxRankOf(exponential(grid, rate))).toBe(1);
      expect(maxRankOf(sine(grid, rate, phase))).toBeLessThanOrEqual(2);
    }),
  );
});

test("an exponential is finite wherever its values are", () => {
  const train = exponential(dyadicGrid(40, -800, 0));
  expect(entry(train, new Array(40).fill(1))).toBeCloseTo(1, 10);
});

test("a polynomial matches Horner's rule", () => {
  fc.assert(
    fc.property(grids(), fc.array(reals(), { minLength: 1, maxLength: 6 }), (grid, coefficients) => {
      const samples = gridPoints(grid).map((x) => coefficients.reduceRight((sum, c) => sum * x + c, 0));
      expectClose(toDense(polynomial(grid, coefficients)), samples);
    }),
  );
});

test("a sum of exponentials matches its samples", () => {
  const term = fc.record({ scale: reals(), rates: fc.tuple(reals(1), reals(1)) });
  fc.assert(
    fc.property(grids(1, 3), grids(1, 3), fc.array(term, { minLength: 1, maxLength: 4 }), (x, y, terms) => {
      const [xs, ys] = [gridPoints(x), gridPoints(y)];
      const samples = nodesOf([x.bits, y.bits]).map(([i, j]) =>
        terms.reduce((sum, { scale, rates }) => sum + scale * Math.exp(rates[0] * xs[i] + rates[1] * ys[j]), 0),
      );
      expectClose(toDense(exponentialSum([x, y], terms)), samples);
    }),
  );
});
