import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  add,
  constant,
  fromDense,
  fuse,
  hadamard,
  inner,
  kronecker,
  logNorm,
  norm,
  orthogonalize,
  quantize,
  randomTrain,
  rankOne,
  ranksOf,
  scale,
  sizesOf,
  subtract,
  toDense,
  train,
} from "../../src";
import { tall, wide } from "../../src/train/core";
import {
  dense,
  expectClose,
  expectOrthonormal,
  length,
  noise,
  oracle,
  seeds,
  sizeLists,
  trainOf,
  trainPairs,
  trains,
} from "../support";

test("arithmetic agrees with dense arithmetic, and leaves its operands alone", () => {
  fc.assert(
    fc.property(trainPairs, ([x, y]) => {
      const [a, b] = [dense(x), dense(y)];
      expectClose(toDense(x), a);
      expectClose(
        dense(add(x, y)),
        a.map((value, at) => value + b[at]),
      );
      expectClose(
        dense(subtract(x, y)),
        a.map((value, at) => value - b[at]),
      );
      expectClose(
        dense(scale(x, -2.5)),
        a.map((value) => -2.5 * value),
      );
      expectClose(
        dense(hadamard(x, y)),
        a.map((value, at) => value * b[at]),
      );
      expectClose(
        toDense(kronecker(x, y)),
        a.flatMap((first) => b.map((second) => first * second)),
      );
      expectClose(
        [inner(x, y)],
        [a.reduce((total, value, at) => total + value * b[at], 0)],
        1e-13,
        length(a) * length(b),
      );
      expectClose([norm(x), Math.exp(logNorm(x))], [length(a), length(a)]);
      expect([dense(x), dense(y)]).toEqual([a, b]);
    }),
  );
});

test("orthogonalizing keeps the tensor and makes the other cores orthonormal", () => {
  fc.assert(
    fc.property(trains, fc.nat(), (x, draw) => {
      const centre = draw % x.cores.length;
      const result = orthogonalize(x, centre);
      expectClose(dense(result), dense(x));
      for (const core of result.cores.slice(0, centre)) expectOrthonormal(oracle(tall(core)));
      for (const core of result.cores.slice(centre + 1)) expectOrthonormal(oracle(wide(core)).transpose());
    }),
  );
});

test("TT-SVD stays within its tolerance", () => {
  fc.assert(
    fc.property(sizeLists, seeds, fc.constantFrom(1e-13, 0.1, 0.6), (sizes, seed, tolerance) => {
      const data = noise(
        sizes.reduce((count, size) => count * size),
        seed,
      );
      expectClose(dense(fromDense(data, sizes, { tolerance })), data, tolerance);
    }),
  );
});

test("a sine has rank 2 in its bits", () => {
  const samples = Array.from({ length: 1024 }, (_, i) => Math.sin(0.01 * i + 1));
  expect(ranksOf(quantize(rankOne([samples])))).toEqual([1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1]);
});

test("quantizing keeps the dense order, and fusing undoes it", () => {
  const bitLists = fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(bitLists, seeds, fc.constantFrom(1e-13, 0.3), (bits, seed, tolerance) => {
      const x = trainOf(
        bits.map((count) => 2 ** count),
        seed,
      );
      const split = quantize(x, { tolerance });
      const fused = fuse(
        split,
        bits.map((count) => Math.max(count, 1)),
      );
      expect(Math.max(...sizesOf(split))).toBeLessThanOrEqual(2);
      expect(sizesOf(fused)).toEqual(sizesOf(x));
      expectClose(dense(split), dense(x), tolerance);
      expectClose(dense(fused), dense(split));
    }),
  );
});

test("a random train is seeded, and has the ranks that its sizes allow", () => {
  expect(ranksOf(randomTrain([2, 3, 4, 2], 5))).toEqual([1, 2, 5, 2, 1]);
  expect(randomTrain([3, 3], 2, 7)).toEqual(randomTrain([3, 3], 2, 7));
  expect(randomTrain([3, 3], 2, 7)).not.toEqual(randomTrain([3, 3], 2, 8));
});

describe("norms", () => {
  const modes = (count: number, vector: number[]) => rankOne(new Array(count).fill(vector));

  test("hold at 1,000 cores, where their squares overflow", () => {
    expect(norm(constant(new Array(1000).fill(4), 1)) / 2 ** 1000).toBeCloseTo(1, 11);
    expect(norm(modes(1000, [0.3, 0.4])) / 2 ** -1000).toBeCloseTo(1, 11);
    expect(logNorm(modes(1000, [30, 40])) / Math.log(50)).toBeCloseTo(1000, 9);
    expect(norm(modes(1000, [30, 40]))).toBe(Infinity);
  });

  test("hold where only the partial products overflow", () => {
    const x = kronecker(modes(500, [600, 800]), modes(500, [6e-4, 8e-4]));
    for (const value of [norm(x), inner(x, x), length(orthogonalize(x, 500).cores[500].data)])
      expect(value).toBeCloseTo(1, 11);
  });

  test("resolve a difference of 1e-12", () => {
    const x = randomTrain([4, 4, 4, 4], 3);
    expect(norm(subtract(scale(x, 1 + 2 ** -40), x)) / norm(x) / 2 ** -40).toBeCloseTo(1, 2);
  });

  test("of zero", () => {
    expect([norm(constant([2, 3], 0)), logNorm(constant([2, 3], 0))]).toEqual([0, -Infinity]);
  });
});

const one = (left: number, size: number, right: number, count = left * size * right) => ({
  left,
  size,
  right,
  data: new Float64Array(count),
});

test.each<[() => unknown, string]>([
  [() => train([]), "at least one core"],
  [() => train([one(1, 2, 2), one(3, 2, 1)]), "core 1 (3 × 2 × 1) must have left rank 2"],
  [() => train([one(1, 2, 2)]), "must have right rank 1"],
  [() => train([one(1, 2, 1, 3)]), "needs 2 entries, but has 3"],
  [() => train([{ ...one(1, 2, 1), data: [1, 2] as never }]), "Float64Array"],
  [() => constant([2, 0], 1), "whole, positive numbers"],
  [() => randomTrain([2], 0), "rank must be"],
  [() => add(constant([2, 3], 1), constant([2, 4], 1)), "mode 1 has sizes 3 and 4"],
  [() => inner(constant([2], 1), constant([2, 2], 1)), "1 and 2 modes"],
  [() => fromDense([1, 2, 3], [2, 2]), "need 4 entries, but got 3"],
  [() => fromDense([1, NaN], [2]), "entry 1 is NaN"],
  [() => toDense(constant(new Array(60).fill(2), 1)), "too many"],
  [() => quantize(constant([4, 6], 1)), "mode 1 has size 6"],
  [() => fuse(constant([2, 2, 2], 1), [2, 2]), "add up to the 3 cores"],
  [() => orthogonalize(constant([2, 2], 1), 2), "centre must be a whole number from 0 to 1"],
  [() => norm(constant([2, 2], NaN)), "entry 0 of core 0 is NaN"],
])("bad input is named (%#)", (call, message) => expect(call).toThrow(message));
