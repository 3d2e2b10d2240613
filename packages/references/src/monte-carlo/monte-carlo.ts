import { noteSimulation } from "../notes/simulation";
import type { Loadings } from "../numerics/factors";
import { commonFactors, growthSlopes, payoffFactors } from "../problem/directions";
import { around, type Goal } from "../problem/goal";
import { blackScholesVols } from "../problem/model";
import type { Note } from "../problem/note";
import { datesOf, isNote, type Option, type Problem } from "../problem/problem";
import { typicalVols } from "../problem/volatility";
import { byLevels, type CountedIntegrand } from "../simulation/multilevel";
import { optionSimulation } from "../simulation/option";
import type { SampledReference } from "../types";
import { correctionSeed, curveCorrection, withCoarseCurve } from "./curve-correction";
import { SCRAMBLINGS, sobolSampler, STANDARD_ERRORS, underMixture, type Integrand } from "./integrand";
import { needsSteps, pathIntegrand } from "./paths";
import { sequentialIntegrand } from "./sequential";
import { smoothedIntegrand } from "./smoothed";

/** In the units of `Integrand.cost`. */
const WORK_LIMIT = 4e8;
const PILOT_POINTS = 256;
/** A payoff whose log has a larger deviation than this is sampled under a mixture of measures. */
const FAST_GROWTH = 0.7;

/** The fewest time steps of a path that needs any, and the most. */
const [FIRST_STEPS, LAST_STEPS] = [32, 256];
/** The share of the tolerance that the correction for a curve's lesser pillars may use up. */
const CORRECTION_SHARE = 0.25;

interface Candidate {
  readonly integrand: Integrand;
  readonly method: string;
}

/** Randomized quasi-Monte Carlo for a contract with no early exercise, doubling the points until the goal is met. */
export function bySampling(problem: Problem, goal: Goal): SampledReference {
  return isNote(problem) ? sampleNote(problem, goal) : sampleOption(problem as Problem<Option>, goal);
}

function sampleNote(problem: Problem<Note>, goal: Goal): SampledReference {
  const integrand = smoothedIntegrand(problem, commonFactors(problem));
  if (integrand) return sampleUntilConverged({ integrand, method: CONDITIONAL }, problem, goal);
  return byLevels(noteSimulation(problem), problem.size, goal);
}

function sampleOption(problem: Problem<Option>, goal: Goal): SampledReference {
  if (!blackScholesVols(problem.model)) return simulateOption(problem, goal);
  const coarse = withCoarseCurve(problem);
  if (!coarse) return sampleUntilConverged(bestCandidate(problem, goal), problem, goal);

  const mainGoal = { ...goal, allowed: (price: number) => (1 - CORRECTION_SHARE) * goal.allowed(price) };
  const main = sampleUntilConverged(bestCandidate(coarse, mainGoal), coarse, mainGoal);
  const loadings = payoffFactors(problem);
  const integrand = withImportanceSampling(
    curveCorrection(problem, coarse, loadings, FIRST_STEPS),
    problem,
    loadings,
    0,
  );
  // There is no gain in knowing the correction far better than the price that it corrects.
  const allowed = CORRECTION_SHARE * Math.max(goal.allowed(main.price), main.uncertainty);
  const correction = sampleUntilConverged({ integrand, method: "curve correction" }, problem, {
    ...goal,
    allowed: () => allowed,
    seed: correctionSeed(goal.seed),
  });
  return {
    ...around(main.price + correction.price, main.uncertainty + correction.uncertainty, main.method, goal),
    standardError: Math.hypot(main.standardError, correction.standardError),
    paths: main.paths + correction.paths,
  };
}

function simulateOption(problem: Problem<Option>, goal: Goal): SampledReference {
  const { model, claim, size } = problem;
  const loadings = payoffFactors(problem);
  const simulation = optionSimulation(problem, loadings);
  const atLevel = (level: number): CountedIntegrand => {
    const integrand = simulation.atLevel(level);
    return { ...withImportanceSampling(integrand, problem, loadings, 0), work: integrand.work };
  };
  // A rare path pays about one deviation's move, where a rare note loses its whole notional.
  const deviation = Math.min(1, Math.max(...typicalVols(model, claim.maturity)) * Math.sqrt(claim.maturity));
  return byLevels({ ...simulation, atLevel }, size * deviation + Math.abs(claim.rebate), goal);
}

function bestCandidate(problem: Problem<Option>, goal: Goal): Candidate {
  return needsSteps(problem) ? withEnoughSteps(problem, goal) : mostEfficient(candidatesFor(problem), goal);
}

function sampleUntilConverged({ integrand, method }: Candidate, problem: Problem, goal: Goal): SampledReference {
  const sample = sobolSampler(integrand, goal.seed);
  const affordable = (WORK_LIMIT * goal.effort) / (SCRAMBLINGS * integrand.cost);
  // Too few points can all miss a rare event, and agree on the wrong price.
  for (let points = 2 ** Math.floor(Math.log2(Math.max(64, Math.min(2048, affordable)))); ; points *= 2) {
    const [{ mean, standardError }, bias] = sample(points);
    const paths = points * SCRAMBLINGS;
    // Scramblings that count the same points past a jump differ by rounding alone.
    const agree = standardError <= 1e-12 * Math.abs(mean);
    const unseen = method === PLAIN && agree ? (3 * problem.size) / paths : 0;
    const noise = STANDARD_ERRORS * standardError + unseen + 1e-9 * Math.abs(mean) + 1e-12 * problem.size;
    const reference = around(mean, noise + (bias ? Math.abs(bias.mean) + 2 * bias.standardError : 0), method, goal);
    if (reference.converged || 2 * points > affordable) return { ...reference, standardError, paths };
  }
}

const PLAIN = "Sobol Monte Carlo";
const CONDITIONAL = "conditional Sobol Monte Carlo";

/** The first is safe against rare events; the others may have less variance. */
function candidatesFor(problem: Problem<Option>): Candidate[] {
  const sequential = sequentialIntegrand(problem);
  const hasBarriers = datesOf(problem.claim).length > 2;
  const smoothed = [payoffFactors(problem), ...(hasBarriers ? [commonFactors(problem)] : [])].flatMap((loadings) => {
    const integrand = smoothedIntegrand(problem, loadings);
    return integrand
      ? [
          {
            integrand: withImportanceSampling(integrand, problem, loadings, 1),
            method: CONDITIONAL,
          },
        ]
      : [];
  });
  const candidates = [
    ...(sequential ? [{ integrand: sequential, method: "sequential Sobol Monte Carlo" }] : []),
    ...smoothed,
  ];
  return candidates.length > 0 ? candidates : [plain(problem, 0)];
}

function plain(problem: Problem<Option>, steps: number): Candidate {
  const loadings = payoffFactors(problem);
  return {
    integrand: withImportanceSampling(pathIntegrand(problem, loadings, steps), problem, loadings, 0),
    method: PLAIN,
  };
}

/** Bounds a fast-growing integrand, of which the first `integrated` factors are gone already. */
export function withImportanceSampling(
  integrand: Integrand,
  problem: Problem,
  loadings: Loadings,
  integrated: number,
): Integrand {
  const shifts = growthSlopes(problem, loadings).map((slopes) => slopes.slice(integrated));
  const steep = shifts.filter((shift) => Math.hypot(...shift) > FAST_GROWTH);
  return steep.length > 0 ? underMixture(integrand, steep) : integrand;
}

/** Chooses on pilot points that the price does not use, so that the choice cannot flatter the standard error. */
function mostEfficient(candidates: readonly Candidate[], { seed }: Goal): Candidate {
  if (candidates.length === 1) return candidates[0];
  const pilots = candidates.map((candidate) => {
    const [{ mean, standardError }] = sobolSampler(candidate.integrand, ~seed)(PILOT_POINTS);
    return { candidate, mean, standardError, errorAtEqualWork: standardError * candidate.integrand.cost ** 0.75 };
  });
  const [safe] = pilots;
  const credible = pilots.filter(({ mean, standardError }) => Math.abs(mean - safe.mean) <= 4 * standardError);
  return credible.reduce((best, pilot) => (pilot.errorAtEqualWork < best.errorAtEqualWork ? pilot : best), safe)
    .candidate;
}

/** Doubles the time steps while a pilot run shows a bias that matters. */
function withEnoughSteps(problem: Problem<Option>, goal: Goal): Candidate {
  for (let steps = FIRST_STEPS; ; steps *= 2) {
    const candidate = plain(problem, steps);
    const pilotWork = SCRAMBLINGS * PILOT_POINTS * candidate.integrand.cost;
    if (steps === LAST_STEPS || 16 * pilotWork > WORK_LIMIT * goal.effort) return candidate;
    const [price, bias] = sobolSampler(candidate.integrand, ~goal.seed)(PILOT_POINTS);
    if (Math.abs(bias.mean) < Math.max(goal.allowed(price.mean) / 2, 2 * bias.standardError)) return candidate;
  }
}
