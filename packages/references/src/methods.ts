import { byBounds, strategyOf } from "./bounds/bounds";
import { byFormula } from "./closed-form/closed-form";
import { byGrid } from "./grid/finite-differences";
import { byQuadrature } from "./monte-carlo/gauss-hermite";
import { bySampling } from "./monte-carlo/monte-carlo";
import { demand } from "./problem/check";
import { around, goalOf } from "./problem/goal";
import {
  exercisesEarly,
  isOption,
  knocksIn,
  maturityOf,
  problemOf,
  type Option,
  type Problem,
} from "./problem/problem";
import { isKnocked, reduced } from "./problem/reduce";
import { highestVol } from "./problem/volatility";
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
 * option's own asset or on another. `undefined` if none applies.
 */
export function closedForm(market: Market, terms: Terms): Reference | undefined {
  const problem = reduced(problemOf(market, terms));
  return byFormula(problem, goalOf(problem.size, {}));
}

/**
 * A European basket or spread by Gauss-Hermite quadrature.
 *
 * @throws RangeError for any other contract, for local vols, and past about six assets.
 */
export function gaussHermite(market: Market, terms: Terms, options: ReferenceOptions = {}): Reference {
  const problem = randomProblem(market, terms);
  const applies = terms.payoff === "basket" && !exercisesEarly(problem.claim);
  const reference = applies ? byQuadrature(problem, goalOf(problem.size, options)) : undefined;
  demand(
    reference !== undefined,
    "Gauss-Hermite quadrature needs a European basket on a few assets with constant vols",
  );
  return reference;
}

/**
 * Any contract without early exercise, by scrambled Sobol points. The uncertainty is about four standard errors, and
 * the measured bias of the time steps if there are any.
 *
 * @throws RangeError if the contract has early exercise.
 */
export function monteCarlo(market: Market, terms: Terms, options: ReferenceOptions = {}): SampledReference {
  const problem = randomProblem(market, terms);
  demand(!exercisesEarly(problem.claim), "monteCarlo cannot price early exercise: use andersenBroadie");
  return bySampling(problem, goalOf(problem.size, options));
}

/**
 * Any option on up to three assets, or a basket on up to five, on dense grids with extrapolation.
 *
 * @throws RangeError if the grids do not fit the work limit.
 */
export function finiteDifferences(market: Market, terms: Terms, options: ReferenceOptions = {}): Reference {
  const problem = liveOption(market, terms);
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
  const problem = liveOption(market, terms);
  const { mean, standardError } = strategyOf(problem, { paths, fittingPaths, dates, seed }).value;
  return {
    ...around(mean, 1.96 * standardError, "Longstaff-Schwartz", goalOf(problem.size, options)),
    standardError,
    paths,
  };
}

/** An option with early exercise on any number of assets, between a Longstaff-Schwartz and a dual bound. */
export function andersenBroadie(market: Market, terms: Terms, options: ReferenceOptions = {}): Reference {
  const problem = liveOption(market, terms);
  return byBounds(problem, goalOf(problem.size, options));
}

function randomProblem(market: Market, terms: Terms): Problem {
  const problem = problemOf(market, terms);
  const random = maturityOf(problem.claim) > 0 && problem.model.vols.some((vol) => highestVol(vol) > 0);
  demand(random, "nothing is random at a zero maturity or with no vol: use closedForm");
  return problem;
}

function liveOption(market: Market, terms: Terms): Problem<Option> {
  const problem = randomProblem(market, terms);
  demand(isOption(problem), "this method prices options, not autocallable notes: use monteCarlo");
  demand(
    !isKnocked(problem),
    `a barrier is touched already: use ${knocksIn(problem.claim) ? "referencePrice" : "closedForm"}`,
  );
  return problem;
}
