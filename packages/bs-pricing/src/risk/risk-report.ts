import type { Problem } from "../engines/engine";
import { deadlineAfter } from "../engines/refinement/deadline";
import { solve } from "../engines/solve";
import { brief } from "../input/phrases";
import { pairsOf } from "../model/model";
import { problemOf } from "../spec/compile";
import type { Spec } from "../spec/spec";
import { type SolveOptions, validateSpec } from "../spec/validate";
import { resultOf } from "../surface/result";
import type { PriceResult } from "../surface/surface";
import { bumpEstimator } from "./from-bumps";
import { followsFromGreeks, greeksEstimator } from "./from-greeks";
import { refineSensitivities, riskToleranceOf } from "./refine";

/** A price with all its sensitivities. Each is per unit of its input: divide by 100 for one point. */
export interface RiskReport extends PriceResult {
  /** ∂V/∂σᵢ. For a local-volatility table, to a parallel shift of it. */
  readonly vega: readonly number[];
  /** ∂V/∂qᵢ. */
  readonly dividendRho: readonly number[];
  /** ∂V/∂r. For a curve, to a parallel shift of its zero rates. */
  readonly rho: number;
  /** ∂V/∂ρᵢⱼ, with ρⱼᵢ moving too. Symmetric, and zero on the diagonal. */
  readonly correlationRisk: readonly (readonly number[])[];
  /**
   * The estimated error of these four, as a share of the largest of its kind. `converged` needs it to be within 0.5%,
   * or five times the tolerance if that is more. `null` if no finer run could check them, as with `solver.bits`.
   */
  readonly riskError: number | null;
}

/**
 * What `priceOption` gives, with vegas, dividend sensitivities, rho and correlation sensitivities. For a European
 * contract with constant vols they follow from the deltas and gammas. Any other repeats its final run on a frozen
 * grid, twice for each input; `solver.budget` ends the refinement, but not a round of those runs.
 *
 * @throws InputError if the spec is at fault, or no method can price it.
 * @example
 * const { vega, correlationRisk } = riskReport({ market, contract });
 */
export function riskReport(spec: Spec, options: SolveOptions = {}): RiskReport {
  const started = performance.now();
  const { spec: valid, warnings } = validateSpec(spec, options);
  const { market, solver } = valid;
  const deadline = deadlineAfter(solver.budget, started);
  const problem = { ...problemOf(valid), onProgress: options.onProgress };
  const run = solve(problem, solver.method);

  const estimator = (followsFromGreeks(problem) ? greeksEstimator : bumpEstimator)(problem);
  const { slopes, error } = refineSensitivities(run, { method: solver.method, estimator, deadline });

  const [vega, dividendRho, [rho], byPair] = slopes.map((list) => list.map((slope) => slope + 0));
  const correlationRisk = market.correlation.map((row) => row.map(() => 0));
  pairsOf(market.spots.length).forEach(([i, j], at) => (correlationRisk[i][j] = correlationRisk[j][i] = byPair[at]));
  const doubts = run.converged ? doubtsOf(error, problem) : [];
  const checked = { ...run, converged: run.converged && doubts.length === 0, warnings: [...run.warnings, ...doubts] };
  return {
    ...resultOf(valid, checked, warnings, deadline.elapsed),
    vega,
    dividendRho,
    rho,
    correlationRisk,
    riskError: error,
  };
}

function doubtsOf(error: number | null, problem: Problem): string[] {
  const [allowed, { bits, maxRank, timeSteps }] = [riskToleranceOf(problem), problem.settings];
  if (bits !== undefined || (error !== null && error <= allowed)) return [];
  const fact =
    error === null
      ? "no finer run could confirm the sensitivities"
      : `the sensitivities may be off by ${brief(100 * error, 2)}% of the largest of their kind, against an aim of ${brief(100 * allowed)}%`;
  const cap = maxRank ? "solver.maxRank" : timeSteps ? "solver.timeSteps" : "solver.budget";
  return [`The price holds its tolerance, but ${fact}. Raise ${cap}, or solver.tolerance.`];
}
