import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { demand } from "../problem/check";
import { dot, range } from "./vectors";

/** `loadings[asset][factor]`: independent standard normal factors times these have the wanted correlation. */
export type Loadings = readonly (readonly number[])[];

/**
 * Factors a correlation matrix, with no more factors than its rank. The first factor carries all of Σ leadᵢ·Xᵢ; the
 * others follow in order of their variance, with each asset weighted by its importance.
 */
export function factorize(correlation: Loadings, lead: readonly number[], importance: readonly number[]): Loadings {
  // An asset of no importance gets no factor of its own.
  const live = correlation.map((row, i) => row.map((rho, j) => (importance[i] > 0 && importance[j] > 0 ? rho : 0)));
  const kept = eigenpairs(new Matrix(live)).filter(({ value }) => value > 1e-13);
  if (kept.length === 0) return correlation.map(() => [0]);
  const root = new Matrix(kept.map(({ value, vector }) => vector.map((entry) => entry * Math.sqrt(value)))).transpose();
  const turned = root.mmul(
    reflectorOnto(
      root
        .transpose()
        .mmul(Matrix.columnVector([...lead]))
        .getColumn(0),
    ),
  );
  if (kept.length === 1) return turned.to2DArray();

  const rest = turned.subMatrix(0, turned.rows - 1, 1, turned.columns - 1);
  const weighted = rest.clone().mulColumnVector([...importance]);
  const axes = eigenpairs(weighted.transpose().mmul(weighted));
  return rest.to2DArray().map((row, i) => [turned.get(i, 0), ...axes.map(({ vector }) => dot(row, vector))]);
}

export function checkSemidefinite(correlation: Loadings): void {
  const smallest = Math.min(...eigenpairs(new Matrix(correlation.map((row) => [...row]))).map(({ value }) => value));
  demand(smallest > -1e-8, `correlation is not positive semidefinite (smallest eigenvalue ${smallest.toPrecision(2)})`);
}

/** Largest first. */
function eigenpairs(symmetric: Matrix): { value: number; vector: number[] }[] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  return realEigenvalues
    .map((value, k) => ({ value, vector: eigenvectorMatrix.getColumn(k) }))
    .sort((a, b) => b.value - a.value);
}

/** An orthogonal matrix whose first column points along `direction`; the identity if that is zero. */
function reflectorOnto(direction: readonly number[]): Matrix {
  const length = Math.hypot(...direction);
  if (length === 0) return Matrix.eye(direction.length);
  const side = direction[0] < 0 ? -1 : 1;
  const mirror = direction.map((entry, k) => entry / length + (k === 0 ? side : 0));
  const scale = 2 / dot(mirror, mirror);
  return new Matrix(
    mirror.map((a, i) => range(mirror.length).map((j) => side * (scale * a * mirror[j] - Number(i === j)))),
  );
}
