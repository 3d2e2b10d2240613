import { type Matrix, matrix, multiply, solve } from "@fullgrid/tt-core/linalg";
import { dot } from "../../../numerics/vectors";
import type { Cost } from "./loss";
import { JACOBIAN_REACH, LEAST_GAIN, LONGEST_STEP, MOST_ITERATIONS } from "./tuning";

/** Levenberg's damping starts here after a failed step, in units of χ² a squared log vol, and moves by the ratio. */
const DAMPING = { first: 1, ratio: 5 };

export interface Problem {
  /** The misses at some coefficients, and on request their derivatives. */
  readonly evaluate: (coefficients: Float64Array, withJacobian: boolean) => Point;
  readonly penalty: Matrix;
  /** The same for every coefficient. */
  readonly bounds: readonly [number, number];
}

export interface Point {
  readonly coefficients: Float64Array;
  readonly misses: Float64Array;
  readonly jacobian: Matrix;
  /** The coefficients at which the Jacobian was taken. */
  readonly linearizedAt: Float64Array;
}

export interface Minimum {
  readonly point: Point;
  readonly converged: boolean;
}

export type Loss = (miss: number, quote: number) => Cost;

/** Minimizes Σ loss + penalty within bounds, by Levenberg–Marquardt steps on reweighted least squares. */
export function minimize(problem: Problem, loss: Loss, start: Point): Minimum {
  const costOf = (coefficients: Float64Array, misses: Float64Array): number =>
    misses.reduce(
      (sum, miss, at) => sum + loss(miss, at).cost,
      dot(coefficients, times(problem.penalty, coefficients)),
    );
  let [point, cost, damping] = [start, costOf(start.coefficients, start.misses), 0];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const { coefficients, expectedGain } = stepFrom(problem, loss, point, damping);
    const negligible = LEAST_GAIN * Math.max(cost, 1);
    if (expectedGain <= negligible) return { point, converged: true };
    const { misses } = problem.evaluate(coefficients, false);
    const gain = cost - costOf(coefficients, misses);
    const isPoor = !(gain > expectedGain / 4);
    if (gain > 0) [point, cost] = [{ ...point, coefficients, misses }, cost - gain];
    // The derivatives cost far more than the misses, so they serve for as long as they predict well.
    const isStale = distance(point.coefficients, point.linearizedAt) > (isPoor ? 0 : JACOBIAN_REACH);
    if (isStale) point = problem.evaluate(point.coefficients, true);
    if (isPoor) damping = Math.max(damping * DAMPING.ratio, DAMPING.first, expectedGain);
    else damping = damping > DAMPING.first ? damping / DAMPING.ratio : 0;
  }
  return { point, converged: false };
}

/** JᵀW, and JᵀWJ + penalty. */
export function normalEquations(
  jacobian: Matrix,
  weights: ArrayLike<number>,
  penalty: Matrix,
): { weighted: Matrix; hessian: Matrix } {
  const { rows, cols, data } = jacobian;
  const weighted = matrix(cols, rows);
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < cols; j++) weighted.data[j * rows + i] = weights[i] * data[i * cols + j];
  const hessian = multiply(weighted, jacobian);
  for (let at = 0; at < cols * cols; at++) hessian.data[at] += penalty.data[at];
  return { weighted, hessian };
}

export function times(a: Matrix, x: Float64Array): Float64Array {
  return multiply(a, matrix(x.length, 1, x)).data;
}

/** The largest difference of any coefficient. */
export function distance(a: Float64Array, b: Float64Array): number {
  return a.reduce((most, own, k) => Math.max(most, Math.abs(own - b[k])), 0);
}

function stepFrom(
  { penalty, bounds: [lower, upper] }: Problem,
  loss: Loss,
  { coefficients, misses, jacobian }: Point,
  damping: number,
): { coefficients: Float64Array; expectedGain: number } {
  const count = coefficients.length;
  const costs = Array.from(misses, loss);
  const { hessian } = normalEquations(
    jacobian,
    costs.map(({ weight }) => weight),
    penalty,
  );
  const pulls = multiply(
    matrix(
      1,
      costs.length,
      costs.map(({ pull }) => pull),
    ),
    jacobian,
  ).data;
  const descent = times(penalty, coefficients).map((own, k) => -own - pulls[k]);
  coefficients.forEach((value, k) => {
    hessian.data[k * count + k] += damping;
    if (!(descent[k] > 0 ? value >= upper : value <= lower)) return;
    // It presses against a bound, and stays there.
    for (let j = 0; j < count; j++) hessian.data[k * count + j] = hessian.data[j * count + k] = j === k ? 1 : 0;
    descent[k] = 0;
  });
  const step = solve(hessian, matrix(count, 1, descent)).data;
  const share = Math.min(LONGEST_STEP / Math.max(...step.map(Math.abs)), 1);
  return {
    coefficients: coefficients.map((value, k) => Math.min(Math.max(value + share * step[k], lower), upper)),
    expectedGain: share * (2 - share) * dot(descent, step),
  };
}
