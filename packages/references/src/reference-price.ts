import { byBounds } from "./bounds/bounds";
import { byFormula } from "./closed-form/closed-form";
import { byGrid } from "./grid/finite-differences";
import { byQuadrature } from "./monte-carlo/gauss-hermite";
import { bySampling } from "./monte-carlo/monte-carlo";
import { needsSteps } from "./monte-carlo/paths";
import { byCallBounds } from "./notes/call-bounds";
import { featuresOf, type Feature } from "./problem/features";
import { between, goalOf, type Goal } from "./problem/goal";
import { blackScholesVols } from "./problem/model";
import { pointPayoff } from "./problem/payoff";
import { isNote, knocksIn, type Option, type Problem } from "./problem/problem";
import { reduced } from "./problem/reduce";
import { demandSomeMethod, readProblem, supportedBy, type MethodName, type ProblemFor } from "./supported-features";
import type { Market, Reference, ReferenceOptions, Terms } from "./types";

type Method = () => Reference | undefined;

/** Where the payoff may jump, sampling may converge too slowly. */
const DISCONTINUOUS: readonly Feature[] = ["continuous barriers", "discrete barriers", "custom payoff"];

/**
 * Prices any contract by the best method that applies, to the wanted accuracy if the work limit allows. The same
 * inputs always give the same result.
 *
 * @example
 * const { price, uncertainty, method } = referencePrice(
 *   { spots: [100, 95], vols: [0.2, 0.3], rate: 0.03, correlation: 0.5 },
 *   { payoff: "min", type: "put", strike: 100, maturity: 1, exercise: "american" },
 *   { tolerance: 1e-3 },
 * );
 * @throws RangeError if the market or the terms are not valid, or have a feature that no method supports.
 */
export function referencePrice(market: Market, terms: Terms, options: ReferenceOptions = {}): Reference {
  const problem = reduced(readProblem("referencePrice", market, terms, options));
  return bestReference(problem, goalOf(problem.size, options));
}

/** The same for a checked and reduced problem. */
export function bestReference(problem: Problem, goal: Goal): Reference {
  const ifSupported =
    <Name extends MethodName>(
      name: Name,
      price: (problem: ProblemFor<Name>, goal: Goal) => Reference | undefined,
    ): Method =>
    () => {
      const supported = supportedBy(name, problem);
      return supported && price(supported, goal);
    };
  const formula = ifSupported("closedForm", byFormula)();
  if (formula) return formula;
  demandSomeMethod("referencePrice", problem);
  if (isNote(problem))
    return problem.claim.callable.includes(true) ? byCallBounds(problem, goal) : bySampling(problem, goal);
  const grid = ifSupported("finiteDifferences", byGrid);
  if (!supportedBy("monteCarlo", problem))
    return gridOrBounds(grid(), ifSupported("andersenBroadie", byTightenedBounds), goal);

  const sampling: Method = () => bySampling(problem, goal);
  const [assets, features] = [problem.model.spots.length, featuresOf(problem)];
  const discontinuous = features.some((feature) => DISCONTINUOUS.includes(feature));
  if (assets <= 3 && needsSteps(problem)) return tightest([grid, sampling], goal);
  // Term structures and cash dividends leave the paths exact, but allow no smoothing.
  if (assets <= 3 && !blackScholesVols(problem.model))
    return tightest(assets < 3 ? [grid, sampling] : [sampling, grid], goal);
  if (assets <= 2 && discontinuous) return tightest([sampling, grid], goal);
  return tightest(assets <= 4 ? [ifSupported("gaussHermite", byQuadrature), sampling] : [sampling], goal);
}

function gridOrBounds(grid: Reference | undefined, bounds: Method, goal: Goal): Reference {
  // Sampled bounds are seldom within a percent of each other.
  if (grid && (grid.converged || grid.uncertainty < 0.01 * Math.abs(grid.price))) return grid;
  return tightest([() => grid, bounds], goal);
}

/** Early exercise is worth at least the European price, and at least exercising now where that is allowed. */
function byTightenedBounds(problem: Problem<Option>, goal: Goal): Reference {
  const { model, claim } = problem;
  const bounds = byBounds(problem, goal);
  const european = bestReference(
    { ...problem, claim: { ...claim, early: [] } },
    { ...goal, settles: () => false, effort: goal.effort / 10 },
  );
  const allowedNow = !knocksIn(claim) && (claim.early === "always" || claim.early.includes(0));
  const now = allowedNow ? pointPayoff(claim.payoff, model.spots.length)(model.spots.map(Math.log)) : -Infinity;
  const lower = Math.max(bounds.lower, european.lower, now);
  // An upper bound below a sure lower one has missed the paths that matter.
  return between(lower, bounds.upper >= lower ? bounds.upper : Infinity, bounds.method, goal);
}

/** Tries the methods in turn until one meets the goal. */
function tightest(methods: readonly Method[], goal: Goal): Reference {
  const found: Reference[] = [];
  for (const method of methods) {
    const reference = method();
    if (reference && (reference.converged || goal.settles(reference))) return reference;
    if (reference && !Number.isNaN(reference.uncertainty)) found.push(reference);
  }
  if (found.length === 0) throw new RangeError("No method gave a finite price: the spots overflow at these vols.");
  return found.reduce((best, reference) => (reference.uncertainty < best.uncertainty ? reference : best));
}
