import fc from "fast-check";
import { Matrix as Oracle } from "ml-matrix";
import { expect, test } from "vitest";
import { matrix, multiplyChain } from "../../src/linalg";
import { expectClose, noise, oracle, randomMatrix, seeds } from "../support";

test("a link for each mode applies the Kronecker product", () => {
  const side = fc.integer({ min: 1, max: 5 });
  fc.assert(
    fc.property(fc.array(fc.tuple(side, side), { minLength: 1, maxLength: 3 }), seeds, (shapes, seed) => {
      const maps = shapes.map(([rows, cols], k) => randomMatrix(rows, cols, seed + k));
      const links = maps.map((map, k) => ({
        map,
        outer: maps.slice(0, k).reduce((count, { rows }) => count * rows, 1),
      }));
      const whole = maps.map(oracle).reduce((left, right) => left.kroneckerProduct(right));
      const data = noise(whole.columns, seed - 1);
      expectClose(multiplyChain(links, data), whole.mmul(Oracle.columnVector([...data])).to1DArray(), 1e-14, 1);
    }),
  );
});

test("a link that does not fit is refused", () => {
  expect(() => multiplyChain([{ map: matrix(2, 2), outer: 2 }], new Float64Array(6))).toThrow("6 entries do not split");
});
