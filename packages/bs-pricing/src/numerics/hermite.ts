import { matrix, symmetricEigen } from "@fullgrid/tt-core/linalg";

/** Points, ascending, and weights that add up to one. */
export interface Quadrature {
  readonly points: readonly number[];
  readonly weights: readonly number[];
}

const rules = new Map<number, Quadrature>();

/** The Gauss-Hermite rule for the mean over a standard normal variable (Golub and Welsch 1969). */
export function gaussHermite(count: number): Quadrature {
  const known = rules.get(count);
  if (known) return known;
  const jacobi = matrix(count, count);
  for (let row = 1; row < count; row++) jacobi.data[row * count + row - 1] = Math.sqrt(row);
  const { values, vectors } = symmetricEigen(jacobi);
  const rule = {
    points: Array.from(values).reverse(),
    weights: Array.from(values, (_, column) => vectors.data[column] ** 2).reverse(),
  };
  rules.set(count, rule);
  return rule;
}
