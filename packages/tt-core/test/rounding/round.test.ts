import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  add,
  constant,
  inner,
  logNorm,
  maxRankOf,
  norm,
  randomTrain,
  rankOne,
  ranksOf,
  round,
  roundSum,
  scale,
  subtract,
  toDense,
  type TensorTrain,
} from "../../src";
import { tall } from "../../src/train/core";
import { dense, expectClose, expectOrthonormal, oracle, seeds, sizeLists, trainOf, trains } from "../support";

const tolerances = fc.constantFrom(1e-13, 1e-12, 1e-9, 1e-4, 0.1, 0.5);
const relativeError = (actual: TensorTrain, exact: TensorTrain) =>
  Math.exp(logNorm(subtract(actual, exact)) - logNorm(exact));
const denseSum = (terms: TensorTrain[]) =>
  terms.map(toDense).reduce((total, term) => total.map((value, at) => value + term[at]));

/** Terms that shrink by `ratio`, so that every tolerance has something to cut. */
const graded = (sizes: number[], count: number, ratio: number, seed: number) =>
  Array.from({ length: count }, (_, k) => scale(randomTrain(sizes, 2, seed + k), ratio ** k));

describe("round", () => {
  test("stays within its tolerance at any scale", () => {
    fc.assert(
      fc.property(sizeLists, seeds, tolerances, fc.constantFrom(1, 1e-200, 1e200), (sizes, seed, tolerance, size) => {
        const x = scale(graded(sizes, 8, 0.01, seed).reduce(add), size);
        expectClose(dense(round(x, { tolerance })), dense(x), tolerance);
      }),
      { numRuns: 150 },
    );
  });

  test.each([1e-13, 1e-10, 1e-5])("holds %d over 60 cores, and cuts what lies below it", (tolerance) => {
    const x = graded(new Array(60).fill(2), 30, 0.2, 1).reduce(add);
    const rounded = round(x, { tolerance });
    expect(relativeError(rounded, x)).toBeLessThanOrEqual(tolerance);
    expect(maxRankOf(rounded)).toBeLessThanOrEqual(2 * (Math.log(tolerance) / Math.log(0.2) + 5));
  });

  test("obeys a cap, and leaves orthonormal cores", () => {
    fc.assert(
      fc.property(trains, fc.integer({ min: 1, max: 4 }), (x, maxRank) => {
        const rounded = round(x, { maxRank });
        expect(maxRankOf(rounded)).toBeLessThanOrEqual(maxRank);
        for (const core of rounded.cores.slice(0, -1)) expectOrthonormal(oracle(tall(core)));
      }),
    );
  });

  test("takes X + X back to the ranks of X", () => {
    const x = randomTrain(new Array(50).fill(2), 50);
    const rounded = round(add(x, x));
    expect(ranksOf(rounded)).toEqual(ranksOf(x));
    expect(relativeError(rounded, scale(x, 2))).toBeLessThan(1e-13);
  });

  test("keeps a term whose scale sits in other cores", () => {
    const x = add(
      rankOne([
        [1e-90, 0],
        [1, 1],
        [1e90, 0],
      ]),
      rankOne([
        [0, 1e90],
        [1, -1],
        [0, 1e-90],
      ]),
    );
    expectClose(dense(round(x)), [1, 0, 1, 0, 0, 1, 0, -1]);
  });

  test("works where the norm overflows", () => {
    const x = randomTrain(new Array(1000).fill(10), 2);
    const rounded = round(add(x, x));
    expect(norm(x)).toBe(Infinity);
    expect(maxRankOf(rounded)).toBe(2);
    expect(logNorm(rounded) - logNorm(x)).toBeCloseTo(Math.LN2, 10);
  });

  test("gives zero rank 1", () => {
    const rounded = round(scale(trainOf([2, 3, 2], 1), 0));
    expect([maxRankOf(rounded), inner(rounded, rounded)]).toEqual([1, 0]);
  });

  test("names bad input", () => {
    const x = constant([2, 2], 1);
    for (const tolerance of [-1, NaN]) expect(() => round(x, { tolerance })).toThrow("tolerance must be");
    expect(() => round(x, { maxRank: 0 })).toThrow("maxRank must be");
    expect(() => round(x, 1e-8 as never)).toThrow("such as { tolerance: 1e-8 }");
    expect(() => round(scale(x, Infinity))).toThrow("round: entry 0 of core 0 is Infinity");
  });
});

describe("roundSum", () => {
  test("stays within its tolerance, for few terms and for many", () => {
    fc.assert(
      fc.property(sizeLists, fc.constantFrom(1, 2, 5, 150), seeds, tolerances, (sizes, count, seed, tolerance) => {
        const terms = graded(sizes, count, 0.5, seed);
        expectClose(dense(roundSum(terms, { tolerance })), denseSum(terms), tolerance);
      }),
    );
  });

  test("is relative to the sum when the terms cancel", () => {
    const sizes = [4, 4, 4, 4];
    const large = graded(sizes, 50, 0.6, 1);
    const small = scale(randomTrain(sizes, 3, 99), 1e-7);
    const terms = [...large, small, ...large.map((term) => scale(term, -1))];
    expectClose(dense(roundSum(terms, { tolerance: 1e-3 })), dense(small), 1e-3);
  });

  test("finds the rank of 2,000 mixtures of two exponentials", () => {
    const exponential = (rate: number, factor: number) =>
      scale(rankOne(Array.from({ length: 6 }, (_, bit) => [1, Math.exp(rate * 2 ** bit)])), factor);
    const terms = Array.from({ length: 2000 }, (_, k) => add(exponential(0.01, k / 2000), exponential(-0.02, 1)));
    const total = roundSum(terms, { tolerance: 1e-10 });
    expect(maxRankOf(total)).toBe(2);
    expectClose(dense(total), denseSum(terms), 1e-10);
  });

  test("names a term that does not fit", () => {
    expect(() => roundSum([])).toThrow("at least one term");
    expect(() => roundSum([constant([2], 1), constant([3], 1)])).toThrow("terms 0 and 1: mode 0 has sizes 2 and 3");
  });
});
