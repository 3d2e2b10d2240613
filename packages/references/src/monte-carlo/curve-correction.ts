import type { Loadings } from "../numerics/factors";
import { withMainPillars, withPillarsAt } from "../problem/coarse-curve";
import { datesOf, type Option, type Problem } from "../problem/problem";
import type { Integrand } from "./integrand";
import { pathIntegrand, pillarsToVisit } from "./paths";

/**
 * The problem on a curve of few pillars, where paths would otherwise have to stop at many. Its price is sampled on many
 * cheap paths, and `curveCorrection`, which varies little, on a few costly ones. `undefined` if there is no need.
 */
export function withCoarseCurve(problem: Problem<Option>): Problem<Option> | undefined {
  if (pillarsToVisit(problem).length === 0) return undefined;
  return withPillarsAt(problem, withMainPillars(problem.model, datesOf(problem.claim)));
}

/** What the contract pays under the true curve less what it pays under the coarse one, on the same Brownian path. */
export function curveCorrection(
  problem: Problem<Option>,
  coarse: Problem<Option>,
  loadings: Loadings,
  steps: number,
): Integrand {
  const [onTrue, onCoarse] = [problem, coarse].map((each) =>
    pathIntegrand(each, loadings, steps, pillarsToVisit(problem)),
  );
  const subtracted = new Float64Array(onTrue.outputs);
  return {
    ...onTrue,
    cost: 2 * onTrue.cost,
    evaluate: (normals, out) => {
      onTrue.evaluate(normals, out);
      onCoarse.evaluate(normals, subtracted);
      for (let k = 0; k < subtracted.length; k++) out[k] -= subtracted[k];
    },
  };
}

/** The correction takes scramblings of its own, so that its error is independent of the price's. */
export function correctionSeed(seed: number): number {
  return seed ^ 0x55555555;
}
