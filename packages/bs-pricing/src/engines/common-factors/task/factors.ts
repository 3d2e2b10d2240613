import { cholesky, identityMatrix, type Matrix, matrix, solve, symmetricEigen } from "@fullgrid/tt-core/linalg";
import { dot } from "../../../numerics/vectors";

export interface Factor {
  /** The correlation of each asset with it. */
  readonly loadings: readonly number[];
  /** The variance that it brings, over the variance that all else brings in the same direction. */
  readonly strength: number;
}

export interface Factors {
  readonly main: Factor;
  /** Half of each minor factor, by the axis along which it was taken. Absent where nothing was left to take. */
  readonly halves: readonly (Factor | undefined)[];
  /** What the main factor was taken along. A bumped matrix keeps it, since an eigenvector may jump. */
  readonly direction: readonly number[];
  /** The largest eigenvalue, and the least. */
  readonly spread: number;
  readonly narrowest: number;
}

/** A correlation below this changes no price, and is not worth a stage. */
const NEGLIGIBLE = 1e-6;
/** The weights of the barrier that keeps the common part positive: it ends with eigenvalues about this small. */
const BARRIER = { first: 1, last: 1e-9, fall: 0.2, newtonSteps: 12, settled: 1e-3 };

/** Writes a correlation matrix as each asset's own noise, one main factor and some minor ones. */
export function factorsOf(
  correlation: readonly (readonly number[])[],
  along?: readonly number[],
  checkTime?: () => void,
): Factors {
  const size = correlation.length;
  const spectrum = symmetricEigen(squareOf(correlation));
  const { values } = spectrum;
  const own = ownNoiseOf(correlation, spectrum, checkTime);
  const common = correlation.map((row, i) => row.map((value, j) => (i === j ? value - own[i] : value)));
  const { vectors } = symmetricEigen(squareOf(common));
  const direction = along ?? common.map((_, asset) => vectors.data[asset * size]);
  const main = takeOut(common, direction) ?? own.map(() => 0);
  const halves = common.map((_, pivot) => {
    checkTime?.();
    const minor = takeOut(
      common,
      own.map((__, asset) => Number(asset === pivot)),
    );
    // The other half is a few points too, and smooths nothing.
    return (
      minor && {
        loadings: minor.map((loading) => loading * Math.SQRT1_2),
        strength: strengthOf(minor, correlation) / 2,
      }
    );
  });
  return {
    main: { loadings: main, strength: strengthOf(main, correlation) },
    halves,
    direction,
    spread: values[0],
    narrowest: Math.max(values[size - 1], 0),
  };
}

function squareOf(rows: readonly (readonly number[])[]): Matrix {
  return matrix(rows.length, rows.length, Float64Array.from(rows.flat()));
}

/** One step of Cholesky's method: the factor along a direction, which is subtracted from the matrix. */
function takeOut(rows: number[][], direction: readonly number[]): number[] | undefined {
  const image = rows.map((row) => dot(row, direction));
  const variance = dot(image, direction);
  if (!(variance > NEGLIGIBLE ** 2)) return undefined;
  const factor = image.map((value) => value / Math.sqrt(variance));
  if (dot(factor, factor) < NEGLIGIBLE) return undefined;
  rows.forEach((row, i) => factor.forEach((loading, j) => (row[j] -= factor[i] * loading)));
  return factor.map((loading) => (Math.abs(loading) < NEGLIGIBLE ? 0 : loading));
}

/** Assets that determine each other have no noise of their own. The rest have theirs in what those leave unexplained. */
function ownNoiseOf(
  correlation: readonly (readonly number[])[],
  { values, vectors }: ReturnType<typeof symmetricEigen>,
  checkTime?: () => void,
): number[] {
  const assets = [...correlation.keys()];
  const isTied = (asset: number): boolean =>
    values.some((value, k) => value <= NEGLIGIBLE && vectors.data[asset * assets.length + k] ** 2 > NEGLIGIBLE ** 2);
  const rest = correlation.map((row) => [...row]);
  for (const tied of assets.filter(isTied))
    takeOut(
      rest,
      assets.map((asset) => Number(asset === tied)),
    );
  const free = assets.filter((asset) => !isTied(asset));
  const unexplained = free.map((i) => free.map((j) => rest[i][j]));
  // Its eigenvalues are no less than the least of the whole that is not zero.
  const least = Math.min(...values.filter((value) => value > NEGLIGIBLE));
  const own = free.length > 0 ? ownVariances(unexplained, least, checkTime) : [];
  return assets.map((asset) => own[free.indexOf(asset)] ?? 0);
}

/**
 * The own variances with the largest product that leave the rest positive semidefinite, by an interior-point method.
 * The rest then has a low rank, so there are few factors, and each asset has noise to smooth their quadrature.
 */
function ownVariances(correlation: readonly (readonly number[])[], least: number, checkTime?: () => void): number[] {
  const size = correlation.length;
  const restOf = (own: readonly number[]): Matrix =>
    squareOf(correlation.map((row, i) => row.map((value, j) => (i === j ? value - own[i] : value))));
  let own = correlation.map(() => least / 2);
  for (let weight = BARRIER.first; weight > BARRIER.last; weight *= BARRIER.fall) {
    for (let step = 0; step < BARRIER.newtonSteps; step++) {
      checkTime?.();
      const inverse = solve(restOf(own), identityMatrix(size)).data;
      const gradient = own.map((variance, i) => 1 / (weight * variance) - inverse[i * size + i]);
      const hessian = inverse.map((value) => value ** 2);
      own.forEach((variance, i) => (hessian[i * size + i] += 1 / (weight * variance ** 2)));
      const change = solve(matrix(size, size, hessian), matrix(size, 1, Float64Array.from(gradient))).data;
      const decrement = Math.sqrt(Math.abs(dot(gradient, change)));
      // Nesterov's damping keeps a step inside, short of roundoff.
      const next = own.map((variance, i) => variance + change[i] / (1 + decrement));
      if (!next.every((variance) => variance > 0) || !cholesky(restOf(next))) return own;
      own = next;
      if (decrement < BARRIER.settled) break;
    }
  }
  return own;
}

function strengthOf(factor: readonly number[], correlation: readonly (readonly number[])[]): number {
  const padded = correlation.map((row, i) => row.map((value, j) => (i === j ? value + NEGLIGIBLE : value)));
  const share = dot(factor, solve(squareOf(padded), matrix(factor.length, 1, Float64Array.from(factor))).data);
  return share / Math.max(1 - share, NEGLIGIBLE);
}
