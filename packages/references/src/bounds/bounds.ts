import { isRidged } from "../grid/ridge";
import { needsSteps } from "../monte-carlo/paths";
import { createRandom, type Random } from "../numerics/random";
import { meanOf, type Mean } from "../numerics/vectors";
import { interpolationError } from "../problem/coarse-curve";
import { commonFactors, growthSlopes } from "../problem/directions";
import { between, type Goal } from "../problem/goal";
import type { Option, Problem } from "../problem/problem";
import { typicalVols } from "../problem/volatility";
import type { Reference } from "../types";
import { basisOf } from "./basis";
import { continuationSampler, type ContinuationSampler } from "./continuation";
import { fitPolicy, type Policy } from "./policy";
import { processOf, type Process } from "./process";

/** How much to simulate. */
export interface Plan {
  readonly dates: number;
  readonly fittingPaths: number;
  readonly paths: number;
  readonly seed: number;
}

/** A fitted exercise rule, and the means to value it on fresh paths. */
export interface Strategy {
  readonly process: Process;
  readonly policy: Policy;
  readonly sampleContinuation: ContinuationSampler;
  readonly value: Mean;
}

/** Asset-steps of simulation for each bound. */
const WORK_LIMIT = 4e7;
const AMERICAN_DATES = 48;
const STANDARD_ERRORS = 3;
/** Past this deviation of its log, a payoff's mean lies in paths too rare for a sampled upper bound. */
const TRUSTED_GROWTH = 1.5;

/** Fits a rule on one set of paths and prices it on another, so that the price can only be biased low. */
export function strategyOf(problem: Problem<Option>, { dates, fittingPaths, paths, seed }: Plan): Strategy {
  const process = processOf(problem, dates);
  const policy = fitPolicy(process, basisOf(problem), fittingPaths, createRandom(seed, 1));
  const sampleContinuation = continuationSampler(problem, process, policy, createRandom(seed, 2));
  const [start, random] = [process.start(), createRandom(seed, 3)];
  const now = process.exerciseValue(start, 0);
  if (policy(start, 0, now)) return { process, policy, sampleContinuation, value: { mean: now, standardError: 0 } };
  return {
    process,
    policy,
    sampleContinuation,
    value: meanOf(Float64Array.from({ length: paths }, () => sampleContinuation(start, 0, random))),
  };
}

/** The price between the Longstaff-Schwartz lower bound and the dual upper bound of Andersen and Broadie (2004). */
export function byBounds(problem: Problem<Option>, goal: Goal): Reference {
  const work = (WORK_LIMIT * goal.effort) / (problem.model.spots.length + 2);
  const steps = processOf(problem, AMERICAN_DATES).times.length;
  const paths = Math.ceil(Math.max(2000, (3 * work) / steps));
  const plan = { dates: AMERICAN_DATES, paths, fittingPaths: Math.min(1e5, Math.ceil(paths / 4)), seed: goal.seed };
  const strategy = strategyOf(problem, plan);
  const { mean, standardError } = strategy.value;
  const allowance = allowanceForDates(problem, plan, strategy);
  const lower = mean - STANDARD_ERRORS * standardError - (needsSteps(problem) ? allowance : 0);
  if (growthSlopes(problem, commonFactors(problem)).some((slopes) => Math.hypot(...slopes) > TRUSTED_GROWTH)) {
    return between(lower, Infinity, "Longstaff-Schwartz lower bound", goal);
  }
  // An inner path lasts about a third of the dates, and starts from about half of them.
  const nested = (18 * work) / steps ** 2;
  const outer = Math.ceil(Math.max(100, Math.sqrt(nested)));
  const gap = dualityGap(strategy, outer, Math.ceil(Math.max(20, nested / outer)), createRandom(goal.seed, 4));
  const unseen = (Math.abs(mean) + 1e-3 * problem.size) / paths;
  const noise = STANDARD_ERRORS * Math.hypot(standardError, gap.standardError);
  const upper = mean + gap.mean + noise + allowance + unseen + allowanceForPillars(problem, strategy);
  return between(lower, upper, "Longstaff-Schwartz and Andersen-Broadie bounds", goal);
}

/** The mean over outer paths of the most that hindsight gains against the policy's own martingale. */
function dualityGap(
  { process, policy, sampleContinuation }: Strategy,
  outer: number,
  inner: number,
  random: Random,
): Mean {
  const gaps = Float64Array.from({ length: outer }, () => {
    const state = process.start();
    let [gap, forgone] = [0, 0];
    for (let date = 0; !process.ends(state, date); process.advance(state, ++date, random)) {
      const exerciseValue = process.exerciseValue(state, date);
      // No best rule stops where there is nothing to take, so such dates need no inner paths.
      if (exerciseValue === -Infinity) continue;
      let continuationValue = 0;
      for (let path = 0; path < inner; path++) continuationValue += sampleContinuation(state, date, random) / inner;
      const stops = policy(state, date, exerciseValue);
      gap = Math.max(gap, (stops ? 0 : exerciseValue - continuationValue) - forgone);
      if (stops) forgone += exerciseValue - continuationValue;
    }
    return Math.max(gap, -forgone);
  });
  return meanOf(gaps);
}

/**
 * The bounds are those of a contract on finitely many dates. What the dates between add is estimated from a run on a
 * quarter of them: at the slowest rate, the square root of the step, it equals the change between the two.
 */
function allowanceForDates(problem: Problem<Option>, plan: Plan, { process, value }: Strategy): number {
  if (problem.claim.early !== "always" && !needsSteps(problem)) return 0;
  const coarse = strategyOf(problem, { ...plan, dates: plan.dates / 4 });
  const change =
    Math.abs(value.mean - coarse.value.mean) + 2 * Math.hypot(value.standardError, coarse.value.standardError);
  // Where the contract's own dates are that dense already, or both runs exercise at once, the change says nothing.
  const uninformed = 2 * coarse.process.times.length > process.times.length || value.standardError === 0;
  const unknown = uninformed ? (Math.abs(value.mean) + 1e-3 * problem.size) / process.times.length : 0;
  return Math.max(change, unknown, isRidged(problem) ? missedOnRidges(problem, process) : 0);
}

/** A holder with dates overshoots a ridge by this many deviations of a step (Broadie, Glasserman and Kou, 1997). */
const OVERSHOOT = 0.5826;

/** Both sets of dates may be too far apart for a ridge to be worth waiting for, and then they agree. */
function missedOnRidges({ model, claim, size }: Problem<Option>, { times }: Process): number {
  const vol = Math.max(...typicalVols(model, claim.maturity));
  return OVERSHOOT * size * vol * Math.sqrt(claim.maturity / times.length);
}

/** An American holder can also time the pillars between the dates, and gain what they move the discounted legs by. */
function allowanceForPillars({ model, claim, size }: Problem<Option>, { process, value }: Strategy): number {
  if (claim.early !== "always") return 0;
  const [onStrike, ...onAssets] = [model.rate, ...model.dividends].map((curve) =>
    interpolationError(curve, process.times),
  );
  return (onStrike + Math.max(...onAssets)) * (size + Math.abs(value.mean));
}
