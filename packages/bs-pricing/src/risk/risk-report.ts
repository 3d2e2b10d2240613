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
import { bucketsOf } from "./buckets";
import type { SensitivityEstimator } from "./estimator";
import { adjointEstimator } from "./from-adjoint";
import { bumpEstimator } from "./from-bumps";
import { followsFromGreeks, greeksEstimator } from "./from-greeks";
import { bucketTimesOf, kindsOf } from "./kinds";
import { refineSensitivities, riskToleranceOf, shareOfKind } from "./refine";

export interface RiskOptions extends SolveOptions {
  /** Also give vega by asset and expiry, and rho by pillar. @defaultValue false */
  readonly buckets?: boolean;
}

/** A price with all its sensitivities. Each is per unit of its input: divide by 100 for one point. */
export interface RiskReport extends PriceResult {
  /** ∂V/∂σᵢ, to a parallel shift of the vols as they are given. Quoted smiles are fitted again. */
  readonly vega: readonly number[];
  /** ∂V/∂qᵢ, to a parallel shift of the yield. Cash amounts and quoted vols stay as they are. */
  readonly dividendRho: readonly number[];
  /** ∂V/∂r, to a parallel shift of the payment currency's zero rates. Yields and quoted vols stay as they are. */
  readonly rho: number;
  /** With `buckets`: each asset's vega, by the times of its vols. One entry for a flat vol. */
  readonly vegaBuckets?: readonly (readonly number[])[];
  /** With `buckets`: rho, by the curve's pillars. One entry for a flat rate. */
  readonly rhoBuckets?: readonly number[];
  /** With `buckets`: those times and pillars, in years. None for a flat input. */
  readonly vegaBucketTimes?: readonly (readonly number[])[];
  readonly rhoBucketTimes?: readonly number[];
  /** ∂V/∂ρᵢⱼ, with ρⱼᵢ moving too. Symmetric, and zero on the diagonal. */
  readonly correlationRisk: readonly (readonly number[])[];
  /**
   * The estimated error of these, as a share of the largest of its kind. `converged` needs it to be within 0.5%,
   * or five times the tolerance if that is more. `null` if no finer run could check them, as with `solver.bits`.
   */
  readonly riskError: number | null;
}

/**
 * What `priceOption` gives, with vegas, dividend sensitivities, rho and correlation sensitivities. For a European
 * contract on lognormal spots they follow from the deltas and gammas. Any other follows the adjoint of its final run if
 * that has one, or else repeats the run on a frozen grid, twice for each input; `solver.budget` ends the refinement,
 * but not a round of those runs.
 *
 * @throws InputError if the spec is at fault, or no method can price it.
 * @example
 * const { vega, correlationRisk } = riskReport({ market, contract });
 */
export function riskReport(spec: Spec, options: RiskOptions = {}): RiskReport {
  const started = performance.now();
  const { spec: valid, warnings } = validateSpec(spec, options);
  const { market, solver } = valid;
  const deadline = deadlineAfter(solver.budget, started);
  const times = options.buckets ? bucketTimesOf(market) : undefined;
  const problem = { ...problemOf(valid, 0, times && "kept"), onProgress: options.onProgress };
  const run = solve(problem, solver.method);

  const kinds = kindsOf(market, times);
  const found = refineSensitivities(run, {
    kinds,
    method: solver.method,
    estimator: estimatorOf(problem),
    deadline,
  });
  const slopes = found.slopes.map((list) => list.map((slope) => slope + 0));
  const [vega, dividendRho, [rho], byPair] = slopes;
  const buckets = kinds.map((kind, at) => bucketsOf(kind, slopes[at]));
  const error =
    found.error === null
      ? null
      : Math.max(found.error, ...buckets.map(({ gap }, at) => shareOfKind(gap, slopes[at], found.scale)));
  const correlationRisk = market.correlation.map((row) => row.map(() => 0));
  pairsOf(market.spots.length).forEach(([i, j], at) => (correlationRisk[i][j] = correlationRisk[j][i] = byPair[at]));
  const doubts = run.converged ? doubtsOf(error, problem) : [];
  const checked = { ...run, converged: run.converged && doubts.length === 0, warnings: [...run.warnings, ...doubts] };
  return {
    ...resultOf(valid, checked, warnings, deadline.elapsed),
    vega: vega.slice(0, market.spots.length),
    dividendRho,
    rho,
    correlationRisk,
    ...(times && { vegaBuckets: buckets[0].parts, rhoBuckets: buckets[2].parts[0], ...times }),
    riskError: error,
  };
}

function estimatorOf(problem: Problem): SensitivityEstimator {
  if (followsFromGreeks(problem)) return greeksEstimator(problem);
  return adjointEstimator(problem, bumpEstimator(problem));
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
