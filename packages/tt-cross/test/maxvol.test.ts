import { createRandom } from "@fullgrid/tt-core";
import { matrix, multiply } from "@fullgrid/tt-core/linalg";
import fc from "fast-check";
import { expect, test } from "vitest";
import { maxvol } from "../src";
import { seeds } from "./tensors";

const upTo = (max: number) => fc.integer({ min: 1, max });

test("any matrix, singular or badly scaled, is a bounded combination of as many rows as its rank", () => {
  fc.assert(
    fc.property(upTo(60), upTo(8), upTo(8), seeds, (height, width, inner, seed) => {
      const random = createRandom(seed);
      const integers = (rows: number, cols: number) =>
        matrix(
          rows,
          cols,
          new Float64Array(rows * cols).map(() => Math.round(2000 * random()) - 1000),
        );
      const scaleOf = (column: number) => 2 ** (100 * (column - 4));
      const product = multiply(integers(height, inner), integers(inner, width));
      const a = { ...product, data: product.data.map((value, at) => value * scaleOf(at % width)) };

      const { rows, coefficients } = maxvol(a);
      expect(new Set(rows).size).toBe(Math.min(height, width, inner));
      expect(Math.max(...coefficients.data.map(Math.abs))).toBeLessThanOrEqual(1.05);
      const chosen = matrix(
        rows.length,
        width,
        rows.flatMap((row) => [...a.data.subarray(row * width, (row + 1) * width)]),
      );
      const errors = multiply(coefficients, chosen).data.map(
        (value, at) => Math.abs(value - a.data[at]) / scaleOf(at % width),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-6);
    }),
  );
});

test("a zero matrix gives one row", () => {
  const { rows, coefficients } = maxvol(matrix(5, 3));
  expect(rows).toHaveLength(1);
  expect(coefficients.data.every(Number.isFinite)).toBe(true);
});

test("an entry that is not finite is named, and a bound of 1 is refused", () => {
  expect(() => maxvol(matrix(2, 2, [1, 2, NaN, 4]))).toThrow("Entry (1, 0)");
  expect(() => maxvol(matrix(1, 1, [1]), { bound: 1 })).toThrow("bound must be above 1");
});
