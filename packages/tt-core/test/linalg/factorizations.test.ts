import fc from "fast-check";
import { EigenvalueDecomposition, Matrix as Oracle, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, test, vi } from "vitest";
import {
  cholesky,
  leadingBasis,
  lu,
  matrix,
  pivotedQr,
  qr,
  solve,
  solveLu,
  svd,
  symmetricEigen,
  type Matrix,
} from "../../src/linalg";
import { workspace } from "../../src/linalg/workspace";
import {
  distance,
  expectClose,
  expectOrthonormal,
  length,
  magnitudes,
  matrices,
  oracle,
  randomMatrix,
  scaled,
  seeds,
} from "../support";

const MANY = { numRuns: 300 };
const fromOracle = (a: Oracle) => matrix(a.rows, a.columns, a.to1DArray());
const descending = (values: ArrayLike<number>) => Array.from(values).sort((a, b) => b - a);

/** Entries far below roundoff are cleared first, because they can hang ml-matrix. */
function singularValues(a: Matrix): number[] {
  const floor = 1e-25 * length(a.data);
  const cleared = { ...a, data: a.data.map((value) => (Math.abs(value) < floor ? 0 : value)) };
  return new SingularValueDecomposition(oracle(cleared), { autoTranspose: true }).diagonal;
}

describe("qr", () => {
  test("Q is orthonormal, R is triangular, and they multiply to A", () => {
    const law = (a: Matrix, size: number) => {
      const { q, r } = qr(scaled(a, size));
      expect(q.cols).toBe(Math.min(a.rows, a.cols));
      expectOrthonormal(oracle(q));
      expect(r.data.every((value, at) => value === 0 || at % r.cols >= Math.floor(at / r.cols))).toBe(true);
      expectClose(
        oracle(q)
          .mmul(oracle(scaled(r, 1 / size)))
          .to1DArray(),
        a.data,
        1e-14,
      );
    };
    fc.assert(fc.property(matrices, magnitudes, law), MANY);
  });

  test("with pivoting it stays within its tolerance", () => {
    const law = (a: Matrix, size: number, tolerance: number) => {
      const { q, r, columns, rank } = pivotedQr(scaled(a, size), { tolerance });
      expect([q.cols, r.rows]).toEqual([rank, rank]);
      expect(descending(columns).reverse()).toEqual([...columns.keys()]);
      for (let i = 1; i < rank; i++) expect(Math.abs(r.data[i * r.cols + columns[i - 1]])).toBe(0);
      expectOrthonormal(oracle(q));
      expectClose(
        oracle(q)
          .mmul(oracle(scaled(r, 1 / size)))
          .to1DArray(),
        a.data,
        tolerance + 1e-14,
      );
    };
    fc.assert(fc.property(matrices, magnitudes, fc.constantFrom(0, 1e-12, 1e-5, 0.3), law), MANY);
  });

  test("with pivoting it finds the rank, and obeys a cap", () => {
    const a = fromOracle(oracle(randomMatrix(40, 7)).mmul(oracle(randomMatrix(7, 30, 2))));
    expect(pivotedQr(a, { tolerance: 1e-13 }).rank).toBe(7);
    expect(pivotedQr(a, { maxRank: 3 }).rank).toBe(3);
  });
});

describe("svd", () => {
  function law(a: Matrix, size: number) {
    const { u, values, vt } = svd(scaled(a, size));
    const unscaled = Array.from(values, (value) => value / size);
    expect(unscaled).toEqual(descending(unscaled.map(Math.abs)));
    expectOrthonormal(oracle(u));
    expectOrthonormal(oracle(vt).transpose());
    expectClose(oracle(u).mulRowVector(unscaled).mmul(oracle(vt)).to1DArray(), a.data, 2e-14);
    expectClose(unscaled, singularValues(a));
  }

  test("the factors are orthonormal and multiply to A, and the values are ml-matrix's", () => {
    fc.assert(fc.property(matrices, magnitudes, law), MANY);
  });

  test("at the size of a core", () => law(randomMatrix(131, 66), 1));

  test("values that are equal to within roundoff do not stall it", () => {
    const [p, q, r] = [4.298685434969677, 4.298685434969675, 4.2986854349696735];
    law(matrix(4, 2, [p, -q, 0, 0, 0, 0, r, q]), 1);
    const clustered = (n: number, seed: number) => {
      const a = scaled(qr(randomMatrix(n, n, seed)).q, 1 + (seed % 97) / 97);
      expectClose(svd(a).values, new Array(n).fill(1 + (seed % 97) / 97), 1e-14);
      const gram = fromOracle(oracle(a).mmul(oracle(a).transpose()));
      expectClose(symmetricEigen(gram).values, new Array(n).fill((1 + (seed % 97) / 97) ** 2), 1e-14);
    };
    fc.assert(fc.property(fc.integer({ min: 2, max: 6 }), seeds, clustered), { numRuns: 2000 });
  });

  test("a shift halfway between the squared values does not make it cycle", () => {
    const t = 5.3568615259122956e-14;
    law(matrix(5, 5, [0, 1e-160, 0, 0, 0, 0, t, t, 0, 0, 0, 0, -1, t, 0, 0, 0, 0, 1, 1e-310, 0, 0, 0, 0, t]), 1);
  });

  test("subnormal entries keep their value", () => {
    expect([...svd(matrix(2, 2, [0, 3e-320, 4e-320, 0])).values]).toEqual([4e-320, 3e-320]);
  });

  test("an iteration that does not converge is an error", () => {
    const space = workspace();
    const failing = { ...space.kernels, factorSvd: () => 0, factorEigen: () => 0 };
    const stub = vi.spyOn(space, "kernels", "get").mockReturnValue(failing);
    for (const factor of [svd, leadingBasis, symmetricEigen])
      expect(() => factor(randomMatrix(3, 3))).toThrow("did not converge");
    stub.mockRestore();
  });
});

test("leadingBasis meets its tolerance with the rank of the best approximation", () => {
  const law = (a: Matrix, size: number, tolerance: number) => {
    const { basis, values, error } = leadingBasis(scaled(a, size), { tolerance });
    const exact = singularValues(a);
    const total = length(a.data);
    const projected = oracle(basis).mmul(oracle(basis).transpose().mmul(oracle(a)));
    expectOrthonormal(oracle(basis));
    expect(error).toBeLessThanOrEqual(tolerance * (1 + 1e-12));
    expect(distance(projected.to1DArray(), a.data)).toBeLessThanOrEqual((error * (1 + 1e-7) + 1e-14) * total);
    expectClose(
      values.map((value) => value / size),
      exact.slice(0, basis.cols),
      tolerance / 30 + 1e-13,
    );
    if (basis.cols > 1) expect(length(exact.slice(basis.cols - 1))).toBeGreaterThan(0.98 * tolerance * total);
  };
  fc.assert(fc.property(matrices, magnitudes, fc.constantFrom(1e-12, 1e-6, 0.03, 0.4), law), MANY);
});

describe("lu", () => {
  test("L·U is A with its rows reordered, and no multiplier exceeds 1", () => {
    const law = (a: Matrix, size: number) => {
      const { rows, packed } = lu(scaled(a, size));
      const steps = Math.min(a.rows, a.cols);
      const [lower, upper] = [Oracle.eye(a.rows, steps), Oracle.zeros(steps, a.cols)];
      packed.data.forEach((value, at) => {
        const [i, j] = [Math.floor(at / a.cols), at % a.cols];
        if (i > j) lower.set(i, j, value);
        else upper.set(i, j, value / size);
      });
      expect(Oracle.abs(lower).max()).toBeLessThanOrEqual(1 + 1e-15);
      expectClose(
        lower.mmul(upper).to1DArray(),
        oracle(a)
          .subMatrixRow([...rows])
          .to1DArray(),
      );
    };
    fc.assert(fc.property(matrices, magnitudes, law), MANY);
  });

  test("solutions leave a small residual", () => {
    const law = (n: number, count: number, seed: number) => {
      const [a, b] = [randomMatrix(n, n, seed), randomMatrix(n, count, seed + 1)];
      const x = solve(a, b);
      expect(solveLu(lu(a), b)).toEqual(x);
      expectClose(oracle(a).mmul(oracle(x)).to1DArray(), b.data, 1e-15, length(a.data) * length(x.data));
    };
    fc.assert(fc.property(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 9 }), seeds, law));
  });

  test("a singular matrix is refused", () => {
    expect(lu(matrix(2, 2, [1, 2, 2, 4])).singular).toBe(true);
    expect(() => solve(matrix(2, 2, [1, 2, 2, 4]), matrix(2, 1))).toThrow("singular");
  });
});

describe("symmetric matrices", () => {
  const lowerOf = (a: Matrix) => ({ ...a, data: a.data.map((value, at) => (at % a.cols > at / a.cols ? 0 : value)) });

  test("the eigenvectors are orthonormal and rebuild A", () => {
    const law = (seed: Matrix, size: number) => {
      const n = Math.min(seed.rows, seed.cols);
      const half = oracle(seed).subMatrix(0, n - 1, 0, n - 1);
      const a = fromOracle(Oracle.add(half, half.transpose()));
      const { values, vectors } = symmetricEigen(scaled(lowerOf(a), size));
      const unscaled = Array.from(values, (value) => value / size);
      expect(unscaled).toEqual(descending(unscaled));
      expectOrthonormal(oracle(vectors));
      expectClose(oracle(vectors).mulRowVector(unscaled).mmul(oracle(vectors).transpose()).to1DArray(), a.data, 2e-14);
    };
    fc.assert(fc.property(matrices, magnitudes, law), MANY);
  });

  test("Cholesky's factor and the eigenvalues of a Gram matrix agree with ml-matrix", () => {
    const law = (n: number, seed: number) => {
      const root = oracle(randomMatrix(n, n + 3, seed));
      const gram = root.mmul(root.transpose());
      const lower = cholesky(lowerOf(fromOracle(gram)))!;
      expect(lower).toEqual(lowerOf(lower));
      expectClose(oracle(lower).mmul(oracle(lower).transpose()).to1DArray(), gram.to1DArray());
      expectClose(
        symmetricEigen(fromOracle(gram)).values,
        descending(new EigenvalueDecomposition(gram).realEigenvalues),
      );
    };
    fc.assert(fc.property(fc.integer({ min: 1, max: 20 }), seeds, law));
    expect(cholesky(matrix(2, 2, [1, 2, 2, 1]))).toBeUndefined();
  });
});

test.each([qr, pivotedQr, svd, leadingBasis, lu, cholesky, symmetricEigen])(
  "%o takes an empty matrix, and names a bad entry",
  (factor) => {
    expect(factor(matrix(0, 0))).toBeDefined();
    expect(() => factor(matrix(2, 2, [1, 0, NaN, 1]))).toThrow("entry (1, 0) of the 2 × 2 matrix is NaN");
    expect(() => factor(matrix(1, 1, [-Infinity]))).toThrow("is -Infinity");
  },
);
