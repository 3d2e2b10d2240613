import { operatorToDense, type TrainOperator } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect } from "vitest";
import { dyadicGrid } from "../src";

export const reals = (limit = 3) => fc.integer({ min: -100 * limit, max: 100 * limit }).map((n) => n / 100);
export const bitCounts = (max = 5) => fc.integer({ min: 1, max });
export const registers = (minLength = 1) => fc.array(bitCounts(3), { minLength, maxLength: 3 });
export const grids = (min = 1, max = 5) =>
  fc
    .tuple(fc.integer({ min, max }), reals(), fc.integer({ min: 1, max: 30 }))
    .map(([bits, lower, tenths]) => dyadicGrid(bits, lower, lower + tenths / 10));

export const binary = (bits: number[]) => bits.flatMap((count) => new Array(count).fill(2));

/** Every multi-index of the registers, in dense serial order. */
export const nodesOf = (bits: number[]) =>
  bits.reduce<number[][]>(
    (heads, count) => heads.flatMap((head) => Array.from({ length: 2 ** count }, (_, node) => [...head, node])),
    [[]],
  );

export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-11) {
  const wanted = Array.from(expected);
  expect(actual.length).toBe(wanted.length);
  const worst = wanted.reduce((most, value, k) => Math.max(most, Math.abs(actual[k] - value)), 0);
  expect(worst).toBeLessThanOrEqual(tolerance * wanted.reduce((most, value) => Math.max(most, Math.abs(value)), 1));
}

export function expectMatrix(operator: TrainOperator, entryOf: (row: number, column: number) => number) {
  const { cols, data } = operatorToDense(operator);
  expectClose(
    data,
    data.map((_, at) => entryOf(Math.floor(at / cols), at % cols)),
  );
}
