import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  type BandedStack,
  fromDense,
  innerMixture,
  maxRankOf,
  type Mixture,
  roundMixture,
  sizesOf,
  toDense,
} from "../../src";
import { noise, seeds, sizeLists, trainOf } from "../support";

/** Random bands, some of them empty. */
function stackOf(rows: number, columns: number, terms: number, seed: number): BandedStack {
  const draws = noise(2 * rows, seed).map(Math.abs);
  const firsts = Int32Array.from({ length: rows }, (_, row) => Math.floor(draws[row] * columns));
  const widths = firsts.map((first, row) => Math.round(draws[rows + row] * (columns - first)));
  return { firsts, widths, data: noise(terms * widths.reduce((sum, width) => sum + width, 0), seed + 1) };
}

function mixtureOf(sizes: number[], seed: number): Mixture {
  const terms = 1 + (seed % 5);
  const columns = sizes.map((size, mode) => ((seed + mode) % 3 === 0 ? size : 1 + ((seed + 3 * mode) % 5)));
  return {
    train: trainOf(columns, seed, 3),
    coefficients: noise(terms, seed + 2),
    matrices: sizes.map((size, mode) =>
      (seed + mode) % 3 === 0 ? undefined : stackOf(size, columns[mode], terms, seed + 10 * mode),
    ),
  };
}

function entryOf(stack: BandedStack | undefined, terms: number, term: number, row: number, column: number): number {
  if (!stack) return Number(row === column);
  const before = stack.widths.subarray(0, row).reduce((sum, width) => sum + terms * width, 0);
  const place = column - stack.firsts[row];
  return place >= 0 && place < stack.widths[row] ? stack.data[before + term * stack.widths[row] + place] : 0;
}

function indexOf(flat: number, sizes: number[]): number[] {
  return sizes.map((size, mode) => Math.floor(flat / sizes.slice(mode + 1).reduce((a, b) => a * b, 1)) % size);
}

/** The sum by its definition, entry by entry. */
function denseSum(mixtures: Mixture[], sizes: number[]): Float64Array {
  const sum = new Float64Array(sizes.reduce((a, b) => a * b, 1));
  for (const { train, coefficients, matrices } of mixtures) {
    const values = toDense(train);
    const columns = Array.from(values, (_, flat) => indexOf(flat, sizesOf(train)));
    sum.forEach((_, flat) => {
      const rows = indexOf(flat, sizes);
      Array.from(coefficients).forEach((coefficient, term) =>
        values.forEach((value, from) => {
          sum[flat] += rows.reduce(
            (product, row, mode) =>
              product && product * entryOf(matrices?.[mode], coefficients.length, term, row, columns[from][mode]),
            coefficient * value,
          );
        }),
      );
    });
  }
  return sum;
}

const distance = (a: Float64Array, b: Float64Array, weight: (flat: number) => number = () => 1): number =>
  Math.sqrt(a.reduce((sum, value, flat) => sum + (weight(flat) * (value - b[flat])) ** 2, 0));

/** Σ_z w_z Π_k exp(−(x_k − z)²), whose singular values fall steadily. */
function bells(sizes: number[], terms: number): Mixture {
  const centre = (term: number): number => (6 * term) / (terms - 1) - 3;
  return {
    train: { cores: sizes.map(() => ({ left: 1, size: 1, right: 1, data: Float64Array.of(1) })) },
    coefficients: Array.from({ length: terms }, () => 1),
    matrices: sizes.map((size) => ({
      firsts: new Int32Array(size),
      widths: new Int32Array(size).fill(1),
      data: Float64Array.from({ length: size * terms }, (_, at) =>
        Math.exp(-0.2 * ((6 * Math.floor(at / terms)) / (size - 1) - 3 - centre(at % terms)) ** 2),
      ),
    })),
  };
}

describe("roundMixture", () => {
  const shortLists = sizeLists.map((sizes) => sizes.slice(0, 4));

  it("is exact at full rank, whatever the weights", () => {
    fc.assert(
      fc.property(shortLists, seeds, fc.integer({ min: 1, max: 3 }), (sizes, seed, count) => {
        const mixtures = Array.from({ length: count }, (_, place) => mixtureOf(sizes, seed + 7 * place));
        const weights = sizes.map((size, mode) => noise(size, seed + mode).map((draw) => 10 ** draw));
        const exact = denseSum(mixtures, sizes);
        const result = roundMixture(mixtures, { rank: 16, weights, seed });
        expect(sizesOf(result)).toEqual(sizes);
        expect(distance(toDense(result), exact)).toBeLessThan(1e-9 * (1 + Math.hypot(...exact)));
      }),
      { numRuns: 60 },
    );
  });

  it("recovers a sum of low rank from terms that cancel", () => {
    fc.assert(
      fc.property(seeds, (seed) => {
        const sizes = [5, 4, 6, 5];
        const [kept, cancelled] = [trainOf(sizes, seed, 3), trainOf(sizes, seed + 1, 5)];
        const result = roundMixture(
          [
            { train: cancelled, coefficients: [2, -5] },
            { train: kept, coefficients: [1] },
            { train: cancelled, coefficients: [3] },
          ],
          { rank: 3, seed },
        );
        expect(maxRankOf(result)).toBeLessThanOrEqual(3);
        expect(distance(toDense(result), toDense(kept))).toBeLessThan(1e-9 * (1 + Math.hypot(...toDense(cancelled))));
      }),
    );
  });

  it("comes within a tenth of the error of the truncated SVD", () => {
    const sizes = [9, 8, 9, 7];
    const mixture = bells(sizes, 20);
    const exact = denseSum([mixture], sizes);
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 6 }), seeds, (rank, seed) => {
        const best = distance(toDense(fromDense(exact, sizes, { maxRank: rank })), exact);
        expect(distance(toDense(roundMixture([mixture], { rank, seed })), exact)).toBeLessThan(1.1 * best);
      }),
      { numRuns: 200 },
    );
  });

  it("spends its rank where the weights are", () => {
    const sizes = [9, 9, 9];
    const mixture = bells(sizes, 20);
    const exact = denseSum([mixture], sizes);
    const weights = sizes.map((size) => Array.from({ length: size }, (_, node) => (node < 4 ? 1 : 1e-4)));
    const inCorner = (flat: number): number => Number(indexOf(flat, sizes).every((node) => node < 4));
    const errorWith = (options: object): number =>
      distance(toDense(roundMixture([mixture], { rank: 3, ...options })), exact, inCorner);
    expect(errorWith({ weights })).toBeLessThan(errorWith({}) / 10);
  });

  it("gives zero for a sum that is zero", () => {
    const result = roundMixture([{ train: trainOf([3, 4, 3], 1), coefficients: [0, 0] }], { rank: 2 });
    expect(Math.hypot(...toDense(result))).toBe(0);
  });

  it("names what is wrong with its input", () => {
    const train = trainOf([3, 4], 1);
    const plain = { train, coefficients: [1] };
    const banded = (stack: Partial<BandedStack>): Mixture => ({
      ...plain,
      matrices: [
        { firsts: Int32Array.of(0), widths: Int32Array.of(2), data: Float64Array.of(1, 1), ...stack },
        undefined,
      ],
    });
    const rank = 2;
    expect(() => roundMixture([], { rank })).toThrow(/at least one mixture/);
    expect(() => roundMixture([plain], { rank: 0 })).toThrow(/rank must be at least 1/);
    expect(() => roundMixture([{ train, coefficients: [] }], { rank })).toThrow(/at least one coefficient/);
    expect(() => roundMixture([{ train, coefficients: [NaN] }], { rank })).toThrow(/not finite/);
    expect(() => roundMixture([{ ...plain, matrices: [undefined] }], { rank })).toThrow(/matrices for 1 modes/);
    expect(() => roundMixture([plain, banded({})], { rank })).toThrow(/mixtures 0 and 1/);
    expect(() => roundMixture([banded({ firsts: Int32Array.of(2) })], { rank })).toThrow(/band of row 0/);
    expect(() => roundMixture([banded({ data: Float64Array.of(1) })], { rank })).toThrow(/hold 2 entries, but got 1/);
    expect(() => roundMixture([plain], { rank, weights: [[1, 1, 1]] })).toThrow(/weights of sizes \[3\]/);
    const weights = [
      [1, 0, 1],
      [1, 1, 1, 1],
    ];
    expect(() => roundMixture([plain], { rank, weights })).toThrow(/weights of mode 0/);
  });
});

describe("innerMixture", () => {
  it("gives the dense inner product, and its change with the bands of any one mode", () => {
    fc.assert(
      fc.property(sizeLists, seeds, (sizes, seed) => {
        const [mixture, other] = [mixtureOf(sizes, seed), trainOf(sizes, seed + 7, 3)];
        const entries = toDense(other);
        const product = (own: Mixture) => denseSum([own], sizes).reduce((sum, x, at) => sum + x * entries[at], 0);
        const { value, gradients } = innerMixture(other, mixture);
        expect(value).toBeCloseTo(product(mixture), 8);
        mixture.matrices?.forEach((stack, mode) => {
          if (!stack) return expect(gradients[mode]).toBeUndefined();
          const data = noise(stack.data.length, seed + mode);
          expect(gradients[mode]?.data.reduce((sum, slope, at) => sum + slope * data[at], 0)).toBeCloseTo(
            product({ ...mixture, matrices: mixture.matrices?.with(mode, { ...stack, data }) }),
            8,
          );
        });
      }),
      { numRuns: 30 },
    );
  });

  it("refuses a train of other sizes", () => {
    expect(() => innerMixture(trainOf([2, 3], 1, 2), mixtureOf([2, 4], 1))).toThrow(RangeError);
  });
});
