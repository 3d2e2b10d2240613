import fc from "fast-check";
import { Matrix as Oracle } from "ml-matrix";
import { expect, test } from "vitest";
import {
  addOperators,
  apply,
  applyAndRound,
  compose,
  constant,
  diagonal,
  fuseOperator,
  identityOperator,
  kroneckerOperators,
  operatorFromDense,
  operatorToDense,
  roundOperator,
  scaleOperator,
  trainOperator,
  transposeOperator,
  type TrainOperator,
} from "../../src";
import { matrix } from "../../src/linalg";
import { dense, denseOperator, expectClose, operatorOf, seeds, trainOf } from "../support";

const side = fc.integer({ min: 1, max: 3 });
const shapes = fc
  .array(fc.tuple(side, fc.constantFrom(1, 2, 3, 8), side), { minLength: 1, maxLength: 3 })
  .map((modes) => [0, 1, 2].map((axis) => modes.map((mode) => mode[axis])));

function expectMatrix(actual: TrainOperator, expected: Oracle, tolerance = 1e-13) {
  const found = denseOperator(trainOperator(actual.cores));
  expect([found.rows, found.columns]).toEqual([expected.rows, expected.columns]);
  expectClose(found.to1DArray(), expected.to1DArray(), tolerance);
}

test("the algebra of rectangular operators agrees with ml-matrix", () => {
  fc.assert(
    fc.property(shapes, seeds, ([rows, inner, cols], seed) => {
      const [a, twin, b] = [
        operatorOf(rows, inner, seed),
        operatorOf(rows, inner, seed + 1),
        operatorOf(inner, cols, seed + 2),
      ];
      const full = denseOperator(a);
      expectClose(operatorToDense(a).data, full.to1DArray());
      expectMatrix(compose(a, b), full.mmul(denseOperator(b)));
      expectMatrix(addOperators(a, twin, scaleOperator(a, 2)), Oracle.mul(full, 3).add(denseOperator(twin)));
      expectMatrix(transposeOperator(a), full.transpose());
      expectMatrix(fuseOperator(a, [rows.length]), full);
      expectMatrix(operatorFromDense(operatorToDense(a), rows, inner), full, 1e-12);
      expectMatrix(roundOperator(addOperators(a, a), { tolerance: 0.2 }), Oracle.mul(full, 2), 0.2);
    }),
  );
});

test("applying, with or without rounding, agrees with the matrix product", () => {
  fc.assert(
    fc.property(shapes, seeds, fc.constantFrom(1e-13, 1e-2, 0.4), ([rows, cols], seed, tolerance) => {
      const [a, x] = [operatorOf(rows, cols, seed), trainOf(cols, seed + 1)];
      const expected = denseOperator(a)
        .mmul(Oracle.columnVector(dense(x)))
        .to1DArray();
      expectClose(dense(apply(a, x)), expected);
      expectClose(dense(applyAndRound(a, x, { tolerance })), expected, tolerance);
    }),
    { numRuns: 100 },
  );
});

test("diagonals, identities and Kronecker products", () => {
  const [x, a, b] = [trainOf([2, 3, 2], 1), operatorOf([2, 1], [3, 2], 2), operatorOf([2], [3], 3)];
  expectMatrix(diagonal(x), Oracle.diag(dense(x)));
  expectMatrix(identityOperator([2, 3]), Oracle.eye(6));
  expectMatrix(kroneckerOperators(a, b), denseOperator(a).kroneckerProduct(denseOperator(b)));
});

test("shapes that do not fit are named", () => {
  const [a, b] = [operatorOf([2], [3], 1), operatorOf([3], [2], 1)];
  expect(() => addOperators(a, b)).toThrow("mode 0 has sizes 2 × 3 and 3 × 2");
  expect(() => addOperators()).toThrow("at least one");
  expect(() => compose(a, a)).toThrow("compose: mode 0 has sizes 3 and 2");
  for (const act of [apply, applyAndRound]) expect(() => act(a, constant([2], 1))).toThrow("sizes 3 and 2");
  expect(() => operatorFromDense(matrix(4, 4), [2, 2], [4])).toThrow("equally many");
});
