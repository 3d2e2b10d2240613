import { byBounds } from "./bounds/bounds";
import { byFormula } from "./closed-form/closed-form";
import { byGrid } from "./grid/finite-differences";
import { byQuadrature } from "./monte-carlo/gauss-hermite";
import { bySampling } from "./monte-carlo/monte-carlo";
import { needsSteps } from "./monte-carlo/paths";
import { between, goalOf, type Goal } from "./problem/goal";
import { pointPayoff } from "./problem/payoff";
import { exercisesEarly, isOption, knocksIn, problemOf, type Option, type Problem } from "./problem/problem";
import { reduced } from "./problem/reduce";
import type { Market, Reference, ReferenceOptions, Terms } from "./types";

type Method = () => Reference | undefined;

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
 * @throws RangeError if the market or the terms are not valid.
 */
export function referencePrice(market: Market, terms: Terms, options: ReferenceOptions = {}): Reference {
  const problem = reduced(problemOf(market, terms));
  return bestReference(problem, goalOf(problem.size, options));
}

function bestReference(problem: Problem, goal: Goal): Reference {
  const formula = byFormula(problem, goal);
  if (formula) return formula;
  if (!isOption(problem)) return bySampling(problem, goal);
  if (exercisesEarly(problem.claim)) return withEarlyExercise(problem, goal);

  const assets = problem.model.spots.length;
  const { payoff, barriers } = problem.claim;
  const grid: Method = () => byGrid(problem, goal);
  const sampling: Method = () => bySampling(problem, goal);
  if (assets <= 3 && needsSteps(problem)) return tightest([grid, sampling]);
  if (assets <= 2 && (barriers.length > 0 || payoff.kind === "custom")) return tightest([sampling, grid]);
  return tightest(payoff.kind === "basket" && assets <= 4 ? [() => byQuadrature(problem, goal), sampling] : [sampling]);
}

function withEarlyExercise(problem: Problem<Option>, goal: Goal): Reference {
  const grid = byGrid(problem, goal);
  // Sampled bounds are seldom within a percent of each other.
  if (grid && (grid.converged || grid.uncertainty < 0.01 * Math.abs(grid.price))) return grid;
  return tightest([() => grid, () => withKnownLowerBounds(byBounds(problem, goal), problem, goal)]);
}

/** Early exercise is worth at least the European price, and at least exercising now where that is allowed. */
function withKnownLowerBounds(bounds: Reference, problem: Problem<Option>, goal: Goal): Reference {
  const { model, claim } = problem;
  const european = bestReference({ ...problem, claim: { ...claim, early: [] } }, { ...goal, effort: goal.effort / 10 });
  const allowedNow = !knocksIn(claim) && (claim.early === "always" || claim.early.includes(0));
  const now = allowedNow ? pointPayoff(claim.payoff, model.spots.length)(model.spots.map(Math.log)) : -Infinity;
  const lower = Math.max(bounds.lower, european.lower, now);
  // An upper bound below a sure lower one has missed the paths that matter.
  return between(lower, bounds.upper >= lower ? bounds.upper : Infinity, bounds.method, goal);
}

/** Tries the methods in turn until one meets the goal. The last must always give a result. */
function tightest(methods: readonly Method[]): Reference {
  const found: Reference[] = [];
  for (const method of methods) {
    const reference = method();
    if (reference?.converged) return reference;
    if (reference && !Number.isNaN(reference.uncertainty)) found.push(reference);
  }
  if (found.length === 0) throw new RangeError("No method gave a finite price: the spots overflow at these vols.");
  return found.reduce((best, reference) => (reference.uncertainty < best.uncertainty ? reference : best));
}
