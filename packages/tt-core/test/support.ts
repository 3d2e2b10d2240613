// Generators, and dense references that use none of the code under test.
import fc from "fast-check";
import { Matrix as Oracle } from "ml-matrix";
import { expect } from "vitest";
import { createRandom, type TensorTrain, type TrainOperator } from "../src";
import type { Matrix } from "../src/linalg";

export const seeds = fc.integer({ min: 0, max: 1e6 });

export function noise(count: number, seed: number): Float64Array {
  const random = createRandom(seed);
  return Float64Array.from({ length: count }, () => 2 * random() - 1);
}

export const randomMatrix = (rows: number, cols: number, seed = 1): Matrix => ({
  rows,
  cols,
  data: noise(rows * cols, seed),
});
export const oracle = ({ rows, cols, data }: Matrix) => Oracle.from1DArray(rows, cols, Array.from(data));
export const scaled = (a: Matrix, factor: number): Matrix => ({ ...a, data: a.data.map((value) => value * factor) });

const KINDS: Record<string, (value: number, i: number, j: number, other: Float64Array) => number> = {
  random: (value) => value,
  zero: () => 0,
  ones: () => 1,
  rankTwo: (_, i, j, other) => other[i] * other[50 + j] + other[100 + i] * other[150 + j],
  sparse: (value) => (Math.abs(value) > 0.85 ? Math.sign(value) : 0),
  gradedRows: (value, i) => value * 10 ** (-9 * i),
  gradedColumns: (value, _, j) => value * 10 ** (9 * (j % 12) - 99),
  hilbert: (_, i, j) => 1 / (1 + i + j),
  shift: (_, i, j) => Number(j === i + 1),
};

/** Every edge tile, and the kinds of matrix that break factorizations. */
export const matrices = fc
  .tuple(
    fc.integer({ min: 1, max: 27 }),
    fc.integer({ min: 1, max: 27 }),
    fc.constantFrom(...Object.keys(KINDS)),
    seeds,
  )
  .map(([rows, cols, kind, seed]): Matrix => {
    const other = noise(200, seed + 1);
    const data = noise(rows * cols, seed).map((value, at) =>
      KINDS[kind](value, Math.floor(at / cols), at % cols, other),
    );
    return { rows, cols, data };
  });

export const magnitudes = fc.constantFrom(1, 2 ** -60, 2 ** 60, 2 ** -600, 2 ** 900);
export const sizeLists = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 5 });

/** Ranks are uneven, and may exceed what the sizes allow. */
export function trainOf(sizes: number[], seed: number, maxRank = 5): TensorTrain {
  const draws = noise(sizes.length, seed + 0.5);
  const ranks = [1, ...sizes.slice(1).map((_, k) => 1 + Math.floor(Math.abs(draws[k]) * maxRank)), 1];
  const cores = sizes.map((size, k) => {
    return { left: ranks[k], size, right: ranks[k + 1], data: noise(ranks[k] * size * ranks[k + 1], seed + k / 1024) };
  });
  return { cores };
}

export function operatorOf(rows: number[], cols: number[], seed: number): TrainOperator {
  const { cores } = trainOf(
    rows.map((count, k) => count * cols[k]),
    seed,
    3,
  );
  return { cores: cores.map(({ left, right, data }, k) => ({ left, rows: rows[k], cols: cols[k], right, data })) };
}

export const trains = fc.tuple(sizeLists, seeds).map(([sizes, seed]) => trainOf(sizes, seed));
export const trainPairs = fc
  .tuple(sizeLists, seeds)
  .map(([sizes, seed]) => [trainOf(sizes, seed), trainOf(sizes, seed + 1)]);

export function indicesOf(sizes: number[]): number[][] {
  const extend = (heads: number[][], size: number) =>
    heads.flatMap((head) => Array.from({ length: size }, (_, i) => [...head, i]));
  return sizes.reduce(extend, [[]]);
}

export function entryOf({ cores }: TensorTrain, index: ArrayLike<number>): number {
  let vector = [1];
  cores.forEach(({ size, right, data }, k) => {
    const column = (b: number) =>
      vector.reduce((total, value, a) => total + value * data[(a * size + index[k]) * right + b], 0);
    vector = Array.from({ length: right }, (_, b) => column(b));
  });
  return vector[0];
}

export const dense = (x: TensorTrain) => indicesOf(x.cores.map(({ size }) => size)).map((index) => entryOf(x, index));

export function denseOperator({ cores }: TrainOperator): Oracle {
  const flat = { cores: cores.map((core) => ({ ...core, size: core.rows * core.cols })) };
  const columns = indicesOf(cores.map(({ cols }) => cols));
  const at = (row: number[], column: number[]) =>
    entryOf(
      flat,
      row.map((i, k) => i * cores[k].cols + column[k]),
    );
  return new Oracle(indicesOf(cores.map(({ rows }) => rows)).map((row) => columns.map((column) => at(row, column))));
}

export const length = (values: ArrayLike<number>) =>
  Array.from(values).reduce((total, value) => Math.hypot(total, value), 0);

export function distance(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  expect(actual.length).toBe(expected.length);
  return length(Array.from(actual, (value, at) => value - expected[at]));
}

/** Relative to the larger of the expected norm and `floor`. */
export function expectClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance = 1e-13,
  floor = 0,
): void {
  expect(distance(actual, expected)).toBeLessThanOrEqual(tolerance * Math.max(floor, length(expected)));
}

export function expectOrthonormal(columns: Oracle): void {
  expectClose(columns.transpose().mmul(columns).to1DArray(), Oracle.eye(columns.columns).to1DArray(), 1e-14);
}
