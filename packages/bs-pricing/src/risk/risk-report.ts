import { type Problem, withSettings } from "../engines/engine";
import { type Deadline, deadlineAfter } from "../engines/refinement/deadline";
import { solve, type Solved } from "../engines/solve";
import { pairsOf } from "../model/model";
import { problemOf } from "../spec/compile";
import type { Spec } from "../spec/spec";
import { type SolveOptions, validateSpec } from "../spec/validate";
import { resultOf } from "../surface/result";
import type { PriceResult } from "../surface/surface";
import { bucketsOf } from "./buckets";
import { doubtsOf, faultsOf } from "./doubts";
import { continuationOf, type SensitivityEstimator } from "./estimator";
import { adjointEstimator } from "./from-adjoint";
import { bumpEstimator } from "./from-bumps";
import { followsFromGreeks, greeksEstimator, slopesAtSpots } from "./from-greeks";
import { bucketTimesOf, kindsOf } from "./kinds";
import { refineSensitivities, type Sensitivities } from "./refine";
import { leastSlopeOf, shareOfKind } from "./scale";
import { isOnKink, ON_KINK, vegaFromZero } from "./zero-vols";

/** The share of the budget for the price, where an adjoint or a round of reruns must follow it. */
const PRICE_SHARE = 1 / 3;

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
 * that has one, or else repeats the run on a frozen grid, twice for each input. `solver.budget` covers it all.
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
  const budget = (followsFromGreeks(problem) ? 1 : PRICE_SHARE) * deadline.left();
  const run = solve(withSettings(problem, { budget }), solver.method);

  const job = {
    kinds: kindsOf(market, times),
    method: solver.method,
    estimator: estimatorOf(problem, deadline),
    deadline,
  };
  const [vols, ...others] = refineSensitivities(run, job);
  const onKink = isOnKink(problem);
  const kinds = [
    onKink ? { ...vols, slopes: vols.parameters.map((vol) => vegaFromZero(problem, vol, deadline)) } : vols,
    ...others,
  ];
  const slopes = kinds.map((kind) => completed(kind, run));
  const [vega, dividendRho, [rho], byPair] = slopes;
  const buckets = kinds.map((kind, at) => bucketsOf(kind, slopes[at]));
  const least = leastSlopeOf(continuationOf(run));
  const errors = kinds.flatMap(({ error }, at) =>
    error === null ? [] : Math.max(error, shareOfKind(buckets[at].gap, slopes[at], least)),
  );
  const error = errors.length === kinds.length ? Math.max(...errors) : null;
  const correlationRisk = market.correlation.map((row) => row.map(() => 0));
  pairsOf(market.spots.length).forEach(([i, j], at) => (correlationRisk[i][j] = correlationRisk[j][i] = byPair[at]));
  const faults = [...(onKink ? [ON_KINK] : []), ...faultsOf(kinds, problem)];
  const doubts = faults.length > 0 ? faults : doubtsOf(error, run);
  const checked = { ...run, converged: run.converged && doubts.length === 0, warnings: [...run.warnings, ...doubts] };
  return {
    ...resultOf(valid, checked, warnings, deadline.elapsed),
    vega: vega.slice(0, market.spots.length),
    dividendRho,
    rho,
    correlationRisk,
    ...(times && { vegaBuckets: buckets[0].parts, rhoBuckets: buckets[2].parts[0], ...times }),
    riskError: error === null ? null : Math.max(error, ...kinds.map(({ bias }) => bias)),
  };
}

function estimatorOf(problem: Problem, deadline: Deadline): SensitivityEstimator {
  if (followsFromGreeks(problem)) return greeksEstimator;
  return adjointEstimator(problem, bumpEstimator(problem, deadline), deadline);
}

/** A kind's slopes, with a guess for each that the budget left no time for. */
function completed({ parameters, slopes }: Sensitivities, run: Solved): number[] {
  const missed = parameters.filter((_, at) => Number.isNaN(slopes[at]));
  const guesses = missed.length > 0 ? slopesAtSpots(run, missed) : [];
  let used = 0;
  return slopes.map((slope) => (Number.isNaN(slope) ? guesses[used++] : slope) + 0);
}
