import { SCRAMBLINGS, sobolSampler, STANDARD_ERRORS, type Integrand } from "../monte-carlo/integrand";
import { hash } from "../numerics/keyed-normal";
import { sum, type Mean } from "../numerics/vectors";
import { around, type Goal } from "../problem/goal";
import type { SampledReference } from "../types";
import { HALVINGS_PER_LEVEL, WORK_LIMIT } from "./settings";

/** What a contract pays on a path, and the work of all the paths so far. */
export interface CountedIntegrand extends Integrand {
  readonly work: () => number;
}

/** A contract on ever finer time steps. Equal normals give the same Brownian path at every level. */
export interface Simulation {
  readonly atLevel: (level: number) => CountedIntegrand;
  /** Whether level 0 has no bias already. */
  readonly exact: boolean;
  /** How many times too long level 0's steps are for the vol tables. */
  readonly shortfall: number;
}

/** The mean at level 0, or the change in it from one level to the next. */
interface Term extends Mean {
  readonly points: number;
  readonly work: number;
  readonly doubled: () => Term;
}

const STEP_RATIO = 2 ** HALVINGS_PER_LEVEL;
/** The bias left, as a share of the last change. It is 1/15 at the scheme's own order, and 1/3 at first order. */
const BIAS_SHARE = 0.5;
/** The same while the steps are longer than a table's bumps are wide, and the bias has hardly begun to fall. */
const JAGGED_BIAS_SHARE = 4;
/** Points in each scrambling at the start. Too few can all miss a rare event, and agree on the wrong price. */
const [FIRST_POINTS, FIRST_CHANGE_POINTS, FEWEST_POINTS] = [2048, 512, 64];
/** Each level has four times the memory of the one before. */
const FINEST_LEVEL = 3;

/**
 * Multilevel Monte Carlo (Giles 2008): many paths on coarse steps, and fewer that measure what finer steps change. The
 * last change also gives the allowance for the bias that is left. `stake` is what a rare event may add to a path's value.
 */
export function byLevels(simulation: Simulation, stake: number, goal: Goal): SampledReference {
  const { exact, shortfall } = simulation;
  const limit = WORK_LIMIT * goal.effort;
  const terms = (exact ? [0] : [0, 1]).map((level) => termOf(simulation, level, limit, goal.seed));
  for (;;) {
    const finest = terms.length - 1;
    const last = terms[finest];
    const share = exact ? 0 : shortfall > STEP_RATIO ** finest ? JAGGED_BIAS_SHARE : BIAS_SHARE;
    const noiseOf = (errors: readonly number[]): number =>
      STANDARD_ERRORS * Math.hypot(...errors) + 2 * share * errors[finest];
    const errors = terms.map(({ standardError }) => standardError);
    // An event that no path has met may still have a chance of a few in their number.
    const unseen = (3 * stake) / (SCRAMBLINGS * terms[0].points);
    const bias = share * Math.abs(last.mean);
    const price = sum(terms.map(({ mean }) => mean));
    const method = exact ? "Sobol Monte Carlo" : "multilevel Sobol Monte Carlo";
    const reference = {
      ...around(price, noiseOf(errors) + unseen + bias, method, goal),
      standardError: Math.hypot(...errors),
      paths: SCRAMBLINGS * sum(terms.map(({ points }) => points)),
    };
    if (reference.converged || goal.settles(reference)) return reference;

    const left = limit - sum(terms.map(({ work }) => work));
    const biasMatters =
      Math.abs(last.mean) > 3 * last.standardError && bias > Math.max(goal.allowed(price), noiseOf(errors)) / 2;
    if (biasMatters && finest < FINEST_LEVEL && STEP_RATIO * last.work < left) {
      terms.push(termOf(simulation, finest + 1, left, goal.seed));
      continue;
    }
    // Doubling a term costs its work again. The one that gains the most for that goes next.
    const gains = terms.map(({ work }, k) => {
      const halved = errors.map((error, j) => (j === k ? error / Math.SQRT2 : error));
      return work > left ? 0 : (noiseOf(errors) - noiseOf(halved) + (k === 0 ? unseen / 2 : 0)) / work;
    });
    const best = gains.indexOf(Math.max(...gains));
    if (!(gains[best] > 0)) return reference;
    terms[best] = terms[best].doubled();
  }
}

function termOf({ atLevel }: Simulation, level: number, limit: number, seed: number): Term {
  const integrand = level === 0 ? atLevel(0) : change(atLevel(level - 1), atLevel(level));
  const sample = sobolSampler(integrand, seed ^ hash(level));
  const at = (points: number): Term => ({
    ...sample(points)[0],
    points,
    work: integrand.work(),
    doubled: () => at(2 * points),
  });
  let term = at(FEWEST_POINTS);
  while (term.points < (level === 0 ? FIRST_POINTS : FIRST_CHANGE_POINTS) && 8 * term.work < limit)
    term = term.doubled();
  return term;
}

function change(coarse: CountedIntegrand, fine: CountedIntegrand): CountedIntegrand {
  return {
    ...fine,
    work: () => coarse.work() + fine.work(),
    evaluate: (normals, out) => {
      coarse.evaluate(normals, out);
      const before = out[0];
      fine.evaluate(normals, out);
      out[0] -= before;
    },
  };
}
