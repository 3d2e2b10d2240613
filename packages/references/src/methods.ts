import { byBounds, strategyOf } from "./bounds/bounds";
import { byFormula } from "./closed-form/closed-form";
import { byGrid } from "./grid/finite-differences";
import { byQuadrature } from "./monte-carlo/gauss-hermite";
import { bySampling } from "./monte-carlo/monte-carlo";
import { demand } from "./problem/check";
import { around, goalOf } from "./problem/goal";
import { knocksIn, maturityOf, type Option, type Problem } from "./problem/problem";
import { isKnocked, reduced } from "./problem/reduce";
import { withTotalCovariance } from "./problem/total-covariance";
import { highestVol } from "./problem/volatility";
import { problemFor, type MethodName, type ProblemFor } from "./supported-features";
import type { Market, Reference, ReferenceOptions, SampledReference, Terms } from "./types";

export interface LongstaffSchwartzOptions extends Omit<ReferenceOptions, "effort"> {
  /** The paths that give the price. @defaultValue 100000 */
  readonly paths?: number;
  /** The separate paths that give the exercise rule. @defaultValue a quarter of `paths`, from 1000 to 100000 */
  readonly fittingPaths?: number;
  /** The dates on which an American right is offered. @defaultValue 50 */
  readonly dates?: number;
}

/**
 * The price by a formula: Black-Scholes (geometric baskets too), Margrabe, Stulz, or one continuous barrier on the
 * option's own asset or on another. `undefined` if none applies, as for a barrier under a rate that is not flat.
 *
 * @throws RangeError for a feature that no method supports.
 */
export function closedForm(
  market: Market,
  terms: Terms,
  options: Pick<ReferenceOptions, "strict"> = {},
): Reference | undefined {
  const problem = reduced(problemFor("closedForm", market, terms, options));
  return byFormula(problem, goalOf(problem.size, {}));
}

/**
 * A European basket or spread by Gauss-Hermite quadrature.
 *
 * @throws RangeError for any other contract, for local vols, for cash dividends under the spot model, and past about
 * six assets.
 */
export function gaussHermite(market: Market, terms: Terms, options: ReferenceOptions = {}): Reference {
  const problem = withTotalCovariance(randomProblem("gaussHermite", market, terms, options));
  const reference = byQuadrature(problem, goalOf(problem.size, options));
  demand(
    reference !== undefined,
    "Gauss-Hermite quadrature needs a few assets, and no barrier date between today and maturity",
  );
  return reference;
}

/**
 * Any contract without early exercise or issuer calls, by scrambled Sobol points. The uncertainty is about four
 * standard errors, and the measured bias of the time steps if there are any.
 *
 * @throws RangeError if the contract has early exercise or issuer calls.
 */
export function monteCarlo(market: Market, terms: Terms, options: ReferenceOptions = {}): SampledReference {
  const problem = randomProblem("monteCarlo", market, terms, options);
  return bySampling(problem, goalOf(problem.size, options));
}

/**
 * Any option on up to three assets, or a basket on up to five, on dense grids with extrapolation.
 *
 * @throws RangeError if the grids do not fit the work limit.
 */
export function finiteDifferences(market: Market, terms: Terms, options: ReferenceOptions = {}): Reference {
  const problem = liveOption("finiteDifferences", market, terms, options);
  const reference = byGrid(problem, goalOf(problem.size, options));
  demand(reference !== undefined, "dense grids do not fit this contract: raise effort, or use referencePrice");
  return reference;
}

/**
 * The value of the exercise rule of Longstaff and Schwartz (2001), with its 95% interval. The rule is not the best
 * one, so the true price may lie above `upper`: `andersenBroadie` bounds it from both sides.
 */
export function longstaffSchwartz(
  market: Market,
  terms: Terms,
  options: LongstaffSchwartzOptions = {},
): SampledReference {
  const {
    paths = 1e5,
    fittingPaths = Math.min(1e5, Math.max(1000, Math.ceil(paths / 4))),
    dates = 50,
    seed = 1,
  } = options;
  demand(
    [paths - 1, fittingPaths, dates].every((count) => Number.isInteger(count) && count > 0),
    "paths, fittingPaths and dates must be whole and positive, with at least two paths",
  );
  const problem = liveOption("longstaffSchwartz", market, terms, options);
  const { mean, standardError } = strategyOf(problem, { paths, fittingPaths, dates, seed }).value;
  return {
    ...around(mean, 1.96 * standardError, "Longstaff-Schwartz", goalOf(problem.size, options)),
    standardError,
    paths,
  };
}

/** An option with early exercise on any number of assets, between a Longstaff-Schwartz and a dual bound. */
export function andersenBroadie(market: Market, terms: Terms, options: ReferenceOptions = {}): Reference {
  const problem = liveOption("andersenBroadie", market, terms, options);
  return byBounds(problem, goalOf(problem.size, options));
}

function randomProblem<Name extends MethodName>(
  method: Name,
  market: Market,
  terms: Terms,
  options: ReferenceOptions,
): ProblemFor<Name> {
  const problem = problemFor(method, market, terms, options);
  const random = maturityOf(problem.claim) > 0 && problem.model.vols.some((vol) => highestVol(vol) > 0);
  demand(random, "nothing is random at a zero maturity or with no vol: use closedForm");
  return problem;
}

function liveOption(
  method: "finiteDifferences" | "longstaffSchwartz" | "andersenBroadie",
  market: Market,
  terms: Terms,
  options: ReferenceOptions,
): Problem<Option> {
  const problem = randomProblem(method, market, terms, options);
  demand(
    !isKnocked(problem),
    `a barrier is touched already: use ${knocksIn(problem.claim) ? "referencePrice" : "closedForm"}`,
  );
  return problem;
}
