import fc from "fast-check";
import { expect, test } from "vitest";
import { constant, entry, evaluate } from "../../src";
import { entryOf, expectClose, noise, seeds, trainOf } from "../support";

function check(sizes: number[], count: number, seed: number) {
  const x = trainOf(sizes, seed, 9);
  const indices = Int32Array.from(
    noise(count * sizes.length, seed),
    (draw, at) => Math.abs(draw) * sizes[at % sizes.length],
  );
  const points = Array.from({ length: count }, (_, p) => indices.subarray(p * sizes.length, (p + 1) * sizes.length));
  const expected = points.map((point) => entryOf(x, point));
  expectClose(evaluate(x, indices), expected, 1e-13, 1);
  if (count > 0) expectClose([entry(x, points[0])], [expected[0]], 1e-13, 1);
}

test("a batch agrees with the product of slices", () => {
  const sizeLists = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1, maxLength: 7 });
  fc.assert(fc.property(sizeLists, fc.integer({ min: 0, max: 200 }), seeds, check), { numRuns: 150 });
});

test("a batch of several chunks, with long runs of one index", () => check([100, 100, 2, 3, 100, 100], 9000, 1));

test("an index outside the train is named", () => {
  const x = constant([2, 3], 1);
  expect(() => evaluate(x, [0, 0, 1, 3])).toThrow("index 3 in mode 1 of point 1 must be a whole number from 0 to 2");
  expect(() => evaluate(x, [0, 0, 1])).toThrow("whole points");
  for (const index of [-1, 0.5, NaN]) expect(() => entry(x, [index, 0])).toThrow(`index ${index} in mode 0`);
  expect(() => entry(x, [0])).toThrow("2 modes");
});
