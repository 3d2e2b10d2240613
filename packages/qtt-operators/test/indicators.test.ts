import { inner, maxRankOf, toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { eraser, gridPoints, indicator, stepFunction, unitVector, withoutFirst, withoutLast } from "../src";
import { bitCounts, expectClose, grids, nodesOf, reals, registers } from "./support";

test("indicators and unit vectors are one exactly where they say", () => {
  fc.assert(
    fc.property(bitCounts(), fc.nat(), fc.nat(), (bits, a, b) => {
      const [from, to, index] = [a % (2 ** bits + 1), b % (2 ** bits + 1), a % 2 ** bits];
      const nodes = nodesOf([bits]).flat();
      expectClose(
        toDense(indicator(bits, from, to)),
        nodes.map((i) => Number(from <= i && i < to)),
        0,
      );
      expectClose(
        toDense(unitVector(bits, index)),
        nodes.map((i) => Number(i === index)),
        0,
      );
    }),
    { numRuns: 200 },
  );
});

test("an indicator counts its nodes on a grid beyond 32 bits", () => {
  const window = indicator(45, 2 ** 33 + 5, 2 ** 44 + 1);
  expect(inner(window, window)).toBe(2 ** 44 - 2 ** 33 - 4);
});

test("v_L and v_R drop one end, at rank 2", () => {
  expectClose(toDense(withoutFirst(2)), [0, 1, 1, 1], 0);
  expectClose(toDense(withoutLast(2)), [1, 1, 1, 0], 0);
  expect([withoutFirst(9), withoutLast(9)].map((train) => maxRankOf(train))).toEqual([2, 2]);
});

test("a step function is one from its threshold on, also when that is a node", () => {
  fc.assert(
    fc.property(grids(), reals(6), fc.nat(), (grid, anywhere, node) => {
      const x = gridPoints(grid);
      for (const threshold of [anywhere, x[node % x.length], -Infinity, Infinity]) {
        expectClose(
          toDense(stepFunction(grid, threshold)),
          x.map((at) => Number(at >= threshold)),
          0,
        );
      }
    }),
  );
});

test("the eraser is zero on the chosen faces alone", () => {
  const choices = fc.array(fc.record({ lower: fc.boolean(), upper: fc.boolean() }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(registers(), choices, (bits, faces) => {
      const erased = (i: number, k: number) =>
        (faces[k].lower && i === 0) || (faces[k].upper && i === 2 ** bits[k] - 1);
      const expected = nodesOf(bits).map((node) => Number(!node.some(erased)));
      expectClose(toDense(eraser(bits, faces.slice(0, bits.length))), expected, 0);
    }),
  );
  expectClose(toDense(eraser([2, 2])), [0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0], 0);
});

test("an index off the grid is refused", () => {
  expect(() => unitVector(3, 8)).toThrow("index is 8. Give a whole number from 0 to 7.");
});
