import { EigenvalueDecomposition, Matrix } from "ml-matrix";

/** Nodes, and weights that sum to one. */
export interface Rule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The Gauss rule for the standard normal density. */
export function hermiteRule(order: number): Rule {
  return gaussRule(order, Math.sqrt);
}

/** The Gauss rule for the even density on (−1, 1). */
export function legendreRule(order: number): Rule {
  return gaussRule(order, (k) => k / Math.sqrt(4 * k * k - 1));
}

let legendre: Rule | undefined;

/** ∫ f between the first and last of `breaks`, by adaptive Gauss-Legendre. Put a break wherever f turns sharply. */
export function integrate(f: (x: number) => number, breaks: readonly number[], tolerance: number): number {
  const { nodes, weights } = (legendre ??= legendreRule(12));
  const panel = (a: number, b: number): number =>
    (b - a) * nodes.reduce((total, node, i) => total + weights[i] * f((a + b + node * (b - a)) / 2), 0);
  const refine = (a: number, b: number, whole: number, depth: number): number => {
    const middle = (a + b) / 2;
    const [left, right] = [panel(a, middle), panel(middle, b)];
    if (depth === 0 || !(Math.abs(left + right - whole) > tolerance + 1e-12 * Math.abs(whole))) return left + right;
    return refine(a, middle, left, depth - 1) + refine(middle, b, right, depth - 1);
  };
  return breaks.slice(1).reduce((total, b, i) => total + refine(breaks[i], b, panel(breaks[i], b), 20), 0);
}

/** Breaks from `lower` to `upper` that close in geometrically on each of `features`, whatever their widths. */
export function breaksAround(lower: number, upper: number, features: readonly number[]): number[] {
  const offsets = Array.from({ length: 16 }, (_, k) => (upper - lower) / 4 ** (k + 1));
  const near = features.flatMap((at) => [at, ...offsets.flatMap((offset) => [at - offset, at + offset])]);
  return [lower, ...near.filter((x) => x > lower && x < upper).sort((a, b) => a - b), upper];
}

/** Golub and Welsch (1969), for a symmetric density whose Jacobi matrix has the given off-diagonal. */
function gaussRule(order: number, offDiagonal: (k: number) => number): Rule {
  const jacobi = Matrix.zeros(order, order);
  for (let k = 1; k < order; k++) jacobi.set(k, k - 1, offDiagonal(k)).set(k - 1, k, offDiagonal(k));
  const nodes = new EigenvalueDecomposition(jacobi, { assumeSymmetric: true }).realEigenvalues;
  // Christoffel's formula keeps the tiny outer weights precise, as the eigenvectors would not.
  const weights = nodes.map((x) => {
    let [previous, current, squares] = [0, 1, 1];
    for (let k = 1; k < order; k++) {
      [previous, current] = [current, (x * current - (k > 1 ? offDiagonal(k - 1) * previous : 0)) / offDiagonal(k)];
      squares += current * current;
    }
    return 1 / squares;
  });
  return { nodes, weights };
}
