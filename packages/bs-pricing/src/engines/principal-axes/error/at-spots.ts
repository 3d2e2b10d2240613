import type { Contract } from "../../../contract/contract";
import { beyondNoise, geometricTail, unsettledError } from "../../refinement/convergence";
import type { Obstacle } from "../../refinement/stop";
import { ridgesOf } from "../grid/near-ridge";
import type { Run } from "../step/run";
import {
  CONFIDENCE,
  CONTROL_RUN,
  MARGIN,
  MOST_RESIDUAL,
  NEXT_NOISE,
  NOISE_SHARE,
  REPEAT_EXCESS,
  RESIDUAL_RANK,
  RIDGE,
} from "../tuning";
import {
  assess,
  changeFactors,
  hasUnknownRidges,
  isErratic,
  type Level,
  levelOf,
  levelsNeeded,
  noiseGain,
  supersedes,
  type TotalEstimate,
  totalEstimate,
} from "./assess";
import { type Effort, effortFor, FIRST_EFFORT } from "./effort";
import { continues, hiddenPremium } from "./exercise-boundary";
import type { SourceRefiner } from "./greeks";
import type { Levels } from "./levels";

/** The price at the spots as the levels give it, and its error by source. */
interface SpotEstimate extends TotalEstimate {
  readonly levels: readonly Level[];
  /** The absolute error that the tolerance allows. */
  readonly allowed: number;
  /** From the grid, the box and the dates. */
  readonly discretization: number;
  /** The finest run's residual, as a share of the most that may be trusted. */
  readonly overreach: number;
}

/** Estimates the error of the corrected price at the spots, and works on its largest source. */
export function spotRefiner(runs: Levels): SourceRefiner<SpotEstimate> {
  runs.add(FIRST_EFFORT);
  return {
    first: bestEstimate(runs),
    improve: (latest) => improve(runs, latest) ?? bestEstimate(runs),
    sharpen: (latest, source) => sharpen(runs, latest, source) ?? bestEstimate(runs),
    supersedes,
  };
}

/** For the rank, every run that is extrapolated gets more. Its residuals shrink, so it needs fewer paths. */
function sharpen(runs: Levels, { assessment }: SpotEstimate, source: "rank" | "grid"): Obstacle | undefined {
  const { levels } = runs;
  const { rank, paths } = levels[levels.length - 1].run.plan;
  if (source === "grid") return runs.add({ rank, paths });
  const effort = { rank: rank / CONTROL_RUN.rank, paths: paths * CONTROL_RUN.rank };
  for (let place = levels.length - assessment.extrapolation.length - 1; place < levels.length - 1; place++)
    levels[place] = runs.repeat(levels[place], effort) ?? levels[place];
  return runs.raiseRank(effort);
}

/**
 * The first date of American exercise makes the price exact where the holder exercises. Anywhere else it only puts a
 * kink beside the spots, which spoils the extrapolation and the gammas.
 */
function bestEstimate(runs: Levels): SpotEstimate {
  const { problem, probes, levels } = runs;
  const finest = levels[levels.length - 1].run;
  if (!finest.withoutFirstDate) return estimate(runs, levels, 0);
  const without = estimate(
    runs,
    levels.map(({ run }) => levelOf(problem, run.withoutFirstDate ?? run, probes)),
    0,
  );
  if (continues(problem, without.levels[levels.length - 1])) return without;
  const withFirst = estimate(runs, levels, hiddenPremium(problem, finest));
  const isWorse = withFirst.errors[0] > Math.max(withFirst.allowed, without.errors[0]);
  return hasUnknownRidges(problem.contract) && isWorse ? without : withFirst;
}

function estimate({ problem, probes }: Levels, levels: readonly Level[], hidden: number): SpotEstimate {
  const assessment = assess(problem, levels, probes);
  const allowed = problem.settings.tolerance * assessment.scales[0];
  const noise = Math.hypot(...assessment.extrapolation.map(({ run, weight }) => weight * run.residual.noise));
  const { residual } = levels[levels.length - 1].run;
  const overreach = beyondNoise(residual.means[0], residual.noise) / (MOST_RESIDUAL * allowed);
  const { errors, changes } = assessment;
  const discretization = Math.max(errors[0], unsettledError(changes, noise), geometricTail(changes, noise), hidden);
  const error = Math.max(discretization + CONFIDENCE * noise, overreach * allowed);
  return {
    ...totalEstimate(assessment, Float64Array.of(error)),
    wantsMargin: wantsMargin(problem.contract, levels, discretization / allowed),
    levels,
    allowed,
    discretization,
    overreach,
  };
}

/** `used` is the share of the tolerance that the grid, the box and the dates take. */
function wantsMargin(contract: Contract, levels: readonly Level[], used: number): boolean {
  const { calls, plan, geometry } = levels[levels.length - 1].run;
  // Where a kink bends or meets another its average is inexact, and on the coarsest grids three runs can agree by luck.
  const bent = plan.axes.filter(({ size }) => size > 1).length > 1;
  const trifling = bent && calls < MARGIN.triflingCalls;
  if (trifling && levels.length < MARGIN.levels) return true;
  const cheap = isErratic(contract, geometry) ? calls < MARGIN.cheapCalls : trifling;
  return cheap && used > MARGIN.ofTolerance;
}

/** Repeats the noisiest run that counts, or else adds a level. Returns what stands in the way, if neither can be done. */
function improve(runs: Levels, latest: SpotEstimate): Obstacle | undefined {
  const { contract, model } = runs.problem;
  const { trusted, allowed, discretization, overreach } = latest;
  const gain = CONFIDENCE * noiseGain(runs.problem);
  const target = (NOISE_SHARE * allowed) / gain;
  const recent = latest.levels
    .slice(-levelsNeeded(contract))
    .map(({ run }) => run)
    .reverse();
  const effortAt = (run: Run, wanted: number): Effort => {
    const { rank, paths } = effortFor(run, wanted, model.spots.length);
    const pressed = run === recent[0] && overreach > RESIDUAL_RANK.share;
    return { rank: Math.max(rank, pressed ? RESIDUAL_RANK.factor * run.plan.rank : 0), paths };
  };
  // The oldest run enters only the change before last, which counts for less.
  const targetOf = (back: number): number =>
    back < levelsNeeded(contract) - 1 ? target : target / changeFactors(runs.problem, recent[0].geometry)[1] / 2;
  const excesses = recent.map(({ residual }, back) =>
    Math.max(residual.noise / targetOf(back), back === 0 ? REPEAT_EXCESS * overreach : 0),
  );
  const back = excesses.indexOf(Math.max(...excesses));
  const tooCoarse = discretization > (1 - NOISE_SHARE + excesses[back] * NOISE_SHARE) * allowed;

  if (trusted && excesses[back] > REPEAT_EXCESS && !tooCoarse) {
    const place = runs.levels.length - 1 - back;
    const better = runs.repeat(runs.levels[place], effortAt(recent[back], targetOf(back)));
    if (!better) return "rank";
    runs.levels[place] = better;
    return undefined;
  }
  const wanted = Math.max(NEXT_NOISE.ofTarget * target, trusted ? (NEXT_NOISE.ofGridError * discretization) / gain : 0);
  const { rank, paths } = effortAt(recent[0], wanted);
  return runs.add({ rank: Math.max(rank, ridgesOf(runs.problem) ? RIDGE.rank * recent[0].plan.rank : 0), paths });
}
