import fc from "fast-check";
import { expect, test } from "vitest";
import { matrix, multiply, transpose } from "../../src/linalg";
import { expectClose, matrices, oracle, randomMatrix, seeds } from "../support";

function check(m: number, k: number, n: number, transposeA: boolean, transposeB: boolean, seed: number) {
  const [a, b] = [randomMatrix(m, k, seed), randomMatrix(k, n, seed + 1)];
  const product = multiply(transposeA ? transpose(a) : a, transposeB ? transpose(b) : b, { transposeA, transposeB });
  expect([product.rows, product.cols]).toEqual([m, n]);
  expectClose(product.data, oracle(a).mmul(oracle(b)).to1DArray(), 1e-14, 1);
}

test("every edge tile and transposition agrees with ml-matrix", () => {
  const side = fc.integer({ min: 1, max: 13 });
  fc.assert(fc.property(side, side, side, fc.boolean(), fc.boolean(), seeds, check), { numRuns: 500 });
});

test.each([
  [6, 515, 131],
  [5, 7, 4700],
  [1, 600, 3],
  [3, 600, 1],
])("%i × %i × %i, which spans several panels", (m, k, n) => {
  for (const first of [false, true]) for (const second of [false, true]) check(m, k, n, first, second, 1);
});

test("an empty sum is zero, whatever the workspace held", () => {
  multiply(matrix(8, 8, new Float64Array(64).fill(NaN)), randomMatrix(8, 8));
  expect(multiply(matrix(3, 0), matrix(0, 2))).toEqual(matrix(3, 2));
  expect(multiply(matrix(0, 3), matrix(3, 2))).toEqual(matrix(0, 2));
});

test("out may be an operand", () => {
  const a = matrix(2, 2, [1, 2, 3, 4]);
  expect([...multiply(a, a, { out: a.data }).data]).toEqual([7, 10, 15, 22]);
  expect([...a.data]).toEqual([7, 10, 15, 22]);
});

test("transpose agrees with ml-matrix", () => {
  fc.assert(fc.property(matrices, (a) => expectClose(transpose(a).data, oracle(a).transpose().to1DArray(), 0)));
});

test("shapes that do not fit are named", () => {
  expect(() => multiply(matrix(2, 3), matrix(2, 3))).toThrow("cannot multiply 2 × 3 by 2 × 3");
  expect(() => multiply(matrix(2, 2), matrix(2, 2), { out: new Float64Array(3) })).toThrow("out holds only 3");
  expect(() => multiply({ rows: 2, cols: 2, data: new Float64Array(3) }, matrix(2, 2))).toThrow("needs 4 entries");
  expect(() => matrix(1.5, 2)).toThrow("cannot be 1.5 × 2");
});
