import { expect, test } from "vitest";
import { leadingBasis, lu, matrix, multiply, qr, svd } from "../../src/linalg";
import { workspace } from "../../src/linalg/workspace";
import { randomMatrix } from "../support";

test("memory does not grow over many calls, even ones that fail", () => {
  const a = randomMatrix(2000, 4);
  const bad = matrix(2000, 4, a.data.with(7, NaN));
  const before = workspace().heap.length;
  // Were nothing freed, these calls would need several times the initial memory.
  for (let call = 0; call < 300; call++) {
    for (const factor of [qr, svd, lu, leadingBasis]) factor(a);
    expect(() => svd(bad)).toThrow();
  }
  expect(workspace().heap.length).toBe(before);
});

test("a call that outgrows the memory is right, and spares earlier results", () => {
  const earlier = multiply(matrix(1, 1, [2]), matrix(1, 1, [3]));
  const count = workspace().heap.length / 2;
  const { data } = multiply(matrix(1, 1, [2]), matrix(1, count, new Float64Array(count).fill(4)));
  expect([data[0], data[count - 1], earlier.data[0]]).toEqual([8, 8, 6]);
});

test("the memory of one huge call is given back", () => {
  workspace().allocate(2 ** 26);
  expect(workspace().heap.length).toBeLessThan(2 ** 24);
});

test("a call beyond WebAssembly's memory says so", () => {
  expect(() => workspace().allocate(2 ** 30)).toThrow("more than WebAssembly gives");
  expect([...multiply(matrix(1, 1, [2]), matrix(1, 1, [3])).data]).toEqual([6]);
});
