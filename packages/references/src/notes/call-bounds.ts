import { SCRAMBLINGS, sobolSampler } from "../monte-carlo/integrand";
import { hash } from "../numerics/keyed-normal";
import { normalQuantile } from "../numerics/normal";
import { createRandom } from "../numerics/random";
import { meanOf } from "../numerics/vectors";
import { between, type Goal } from "../problem/goal";
import type { Note } from "../problem/note";
import type { Problem } from "../problem/problem";
import { byLevels } from "../simulation/multilevel";
import { WORK_LIMIT } from "../simulation/settings";
import type { Reference } from "../types";
import { fitCallPolicy } from "./call-policy";
import { callAmounts, cashFlowsOf } from "./cash-flows";
import { noteSimulation, type CallPolicy, type NoteSimulation } from "./simulation";

/** The shares of the work limit for fitting the policy, and for the dual bound. Valuing the policy has a whole one. */
const [FITTING_WORK, DUAL_WORK] = [0.25, 0.75];
/** The share of the tolerance for the noise of the policy's value. The rest is for the gap between the bounds. */
const NOISE_SHARE = 0.7;
/** A value that settles a question must leave room below it for a gap of this share of its own range. */
const GAP_RESERVE = 0.5;
const STANDARD_ERRORS = 3;
/** Points in each scrambling of the inner paths: at first, and where the choice stays in doubt. */
const [FEWEST_INNER, MOST_INNER] = [8, 512];
/** Outer paths between looks at the bound. At a low effort there is just one batch, with fewer inner paths. */
const OUTER_BATCH = 128;
/** A wrong call that no outer path has met is taken to cost this share of the notional, at a chance of 3 in their number. */
const UNSEEN_MISTAKE = 0.01;

interface GapGoal {
  readonly suffices: (gap: number) => boolean;
  readonly work: number;
  readonly seed: number;
}

/**
 * A note that its issuer may call. No policy is cheaper than the best one, so the value of a fitted policy is an upper
 * bound. The dual method of Andersen and Broadie (2004) bounds what the best one saves beyond that.
 */
export function byCallBounds(problem: Problem<Note>, goal: Goal): Reference {
  const simulation = noteSimulation(problem);
  const work = WORK_LIMIT * goal.effort;
  const policy = fitCallPolicy(problem, simulation.pathAt(0), FITTING_WORK * work, ~goal.seed);
  const value = byLevels(simulation.under(policy), problem.size, {
    ...goal,
    allowed: (price) => NOISE_SHARE * goal.allowed(price),
    settles: ({ lower, upper }) => goal.settles({ lower: lower - GAP_RESERVE * (upper - lower), upper }),
  });
  // The uncertainty is half the bracket, so the gap may be twice what is left of the tolerance.
  const wanted = 2 * Math.max(goal.allowed(value.price) - value.uncertainty, value.uncertainty / 8);
  const suffices = (gap: number): boolean => gap <= wanted || goal.settles({ ...value, lower: value.lower - gap });
  const gap = dualityGap(problem, simulation, policy, { suffices, work: DUAL_WORK * work, seed: goal.seed });
  return between(value.lower - gap, value.upper, "Longstaff-Schwartz and Andersen-Broadie bounds", goal);
}

/** A bound on the mean of the most that hindsight saves against the policy's own martingale, on the coarsest steps. */
function dualityGap(
  { model, claim: note, size }: Problem<Note>,
  { pathAt }: NoteSimulation,
  policy: CallPolicy,
  { suffices, work, seed }: GapGoal,
): number {
  const [outer, inner] = [pathAt(0), pathAt(0)];
  const [outerCalls, innerCalls] = [policy(outer), policy(inner)];
  const [valueOn, redemptions] = [cashFlowsOf(model, note), callAmounts(model, note)];
  const { dimensions } = outer.walker;
  const random = createRandom(hash(seed), SCRAMBLINGS);
  const gaps: number[] = [];
  const isOverspent = (): boolean =>
    inner.walker.work + outer.walker.work > work * Math.min(1, (gaps.length + 1) / OUTER_BATCH);

  /** What a call saves. Sampling stops once the policy is clearly right, and gives it the least credit for that. */
  const savingAt = (k: number, owed: number, calls: boolean): number => {
    const evaluate = (normals: Float64Array, out: Float64Array): void => {
      inner.branch(normals, outer, k);
      out[0] = valueOn(inner, innerCalls, k + 1, owed) - redemptions[k];
    };
    const sample = sobolSampler({ dimensions, outputs: 1, cost: 0, evaluate }, (random() * 2 ** 32) | 0);
    for (let points = FEWEST_INNER; ; points *= 2) {
      const [{ mean, standardError }] = sample(points);
      const doubt = STANDARD_ERRORS * standardError + size / (points * SCRAMBLINGS);
      if (calls ? mean > doubt : mean < -doubt) return calls ? mean - doubt : mean;
      if (points === MOST_INNER || isOverspent()) return mean;
    }
  };
  const sampleGap = (): number => {
    let [gap, forgone] = [0, 0];
    outer.begin(Float64Array.from({ length: dimensions }, () => normalQuantile(random())));
    valueOn(outer, (k, owed, paid) => {
      const calls = outerCalls(k, owed, paid);
      const saving = savingAt(k, owed, calls);
      gap = Math.max(gap, (calls ? 0 : saving) - forgone);
      if (calls) forgone += saving;
      return false;
    });
    return Math.max(gap, -forgone);
  };
  for (;;) {
    gaps.push(sampleGap());
    if (gaps.length < OUTER_BATCH || (gaps.length % OUTER_BATCH !== 0 && !isOverspent())) continue;
    const { mean, standardError } = meanOf(gaps);
    const bound = mean + STANDARD_ERRORS * standardError + (3 * UNSEEN_MISTAKE * size) / gaps.length;
    if (suffices(bound) || isOverspent()) return bound;
  }
}
