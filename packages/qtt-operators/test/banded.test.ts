import { createRandom, maxRankOf } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { shift, tridiagonal, variableTridiagonal } from "../src";
import { bitCounts, expectMatrix, reals } from "./support";

const reaches = (row: number, offset: number, column: number, bits: number, periodic: boolean) =>
  Number(periodic ? (row + offset - column) % 2 ** bits === 0 : row + offset === column);

test("a tridiagonal Toeplitz matrix or circulant is exact at rank 3", () => {
  const bands = fc.record({ below: reals(), diagonal: reals(), above: reals() });
  fc.assert(
    fc.property(bitCounts(), bands, fc.boolean(), (bits, { below, diagonal, above }, periodic) => {
      const operator = tridiagonal(bits, { below, diagonal, above }, { periodic });
      expectMatrix(operator, (i, j) =>
        [below, diagonal, above].reduce((sum, value, k) => sum + value * reaches(i, k - 1, j, bits, periodic), 0),
      );
      expect(maxRankOf(operator)).toBeLessThanOrEqual(3);
    }),
  );
});

test("a shift by any offset is exact at rank 2", () => {
  fc.assert(
    fc.property(bitCounts(), fc.integer({ min: -40, max: 40 }), fc.boolean(), (bits, offset, periodic) => {
      expectMatrix(shift(bits, offset, { periodic }), (i, j) => reaches(i, offset, j, bits, periodic));
      expect(maxRankOf(shift(bits, offset, { periodic }))).toBeLessThanOrEqual(2);
    }),
    { numRuns: 200 },
  );
});

test("variable bands land on their rows", () => {
  fc.assert(
    fc.property(bitCounts(), fc.nat(), (bits, seed) => {
      const random = createRandom(seed);
      const [below, diagonal, above] = [0, 1, 2].map(() => Float64Array.from({ length: 2 ** bits }, random));
      expectMatrix(
        variableTridiagonal({ below, diagonal, above }),
        (i, j) => [below, diagonal, above][j - i + 1]?.[i] ?? 0,
      );
    }),
  );
});

test("constant bands come back to rank 3, and a ragged band is refused", () => {
  const [below, diagonal, above] = [1, -2, 3].map((value) => new Float64Array(1024).fill(value));
  expect(maxRankOf(variableTridiagonal({ below, diagonal, above }))).toBe(3);
  expect(() => variableTridiagonal({ below: below.subarray(1), diagonal, above })).toThrow("is 1023, but 1024");
});
