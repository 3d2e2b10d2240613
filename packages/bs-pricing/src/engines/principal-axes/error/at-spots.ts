import type { Problem } from "../../engine";
import { assess, changeFactors, isErratic, ordersOf, levelOf, weightsFor, type Assessment, type Level } from "./assess";
import { hiddenPremium, continues } from "./exercise-boundary";
import { effortFor, FIRST_EFFORT, type Effort } from "./effort";
import type { Ladder } from "./levels";
import type { Run } from "../step/run";
import type { Refinement } from "./verdict";

/** Standard errors of the residual correction that the estimate covers. */
const CONFIDENCE = 3;
/** The share of the tolerance that they may take. */
const NOISE_SHARE = 0.5;
// The residual correction mends the price but not the Greeks, nor the exercise rule. Both are sound if it has little to mend.
const MOST_SHORTFALL = 3;

const CHEAP_CALLS = 3e5;
const TRIFLING_CALLS = 2e4;

/** The price at the spots as the levels give it, and its error by source. */
interface Reading {
  readonly levels: readonly Level[];
  readonly assessment: Assessment;
  readonly allowed: number;
  /** From the grid, the box and the dates. */
  readonly discretization: number;
  /** The finest run's residual, as a share of the most that may be trusted. */
  readonly overreach: number;
  readonly error: number;
}

/** Refines until the price at the spots, corrected by the residual correction, is within the tolerance. */
export function* refinePrice(ladder: Ladder): Refinement {
  ladder.climb(FIRST_EFFORT);
  for (;;) {
    const reading = bestReading(ladder);
    const { assessment, error, allowed } = reading;
    const converged = assessment.trusted && error <= allowed;
    if (converged && wantsMargin(ladder.problem, reading) && !improve(ladder, reading)) continue;
    yield { assessment, errors: Float64Array.of(error), converged };
    const stop = improve(ladder, reading);
    if (stop) return stop;
  }
}

/**
 * The first date of American exercise makes the price exact where the holder exercises. Anywhere else it only puts a
 * kink beside the spots, which spoils the extrapolation and the gammas.
 */
function bestReading(ladder: Ladder): Reading {
  const { problem, probes, levels } = ladder;
  const finest = levels[levels.length - 1].run;
  if (!finest.withoutFirstDate) return read(ladder, levels, 0);
  const withoutFirstDate = read(
    ladder,
    levels.map(({ run }) => levelOf(problem, run.withoutFirstDate ?? run, probes)),
    0,
  );
  if (continues(problem, withoutFirstDate.levels[levels.length - 1])) return withoutFirstDate;
  const withFirstDate = read(ladder, levels, hiddenPremium(problem, finest));
  return problem.contract.shape.ridged() &&
    withFirstDate.error > Math.max(withFirstDate.allowed, withoutFirstDate.error)
    ? withoutFirstDate
    : withFirstDate;
}

function read({ problem, probes }: Ladder, levels: readonly Level[], hidden: number): Reading {
  const assessment = assess(problem, levels, probes);
  const allowed = problem.settings.tolerance * assessment.scales[0];
  const noise = Math.hypot(...assessment.extrapolation.map(({ run, weight }) => weight * run.residual.noise));
  const { residual } = levels[levels.length - 1].run;
  const overreach = (Math.abs(residual.means[0]) - 2 * residual.noise) / (MOST_SHORTFALL * allowed);
  const discretization = Math.max(assessment.errors[0], unsettled(assessment, noise), hidden);
  const error = Math.max(discretization + CONFIDENCE * noise, overreach * allowed);
  return { levels, assessment, allowed, discretization, overreach, error };
}

/** Changes that turn or do not shrink, beyond what noise explains, are not yet those of a convergent sequence. */
function unsettled({ changes: [last, before] }: Assessment, noise: number): number {
  const real = Math.abs(last) - 2 * noise;
  return last * before < 0 || real > 0.7 * Math.abs(before) ? 2.5 * real : 0;
}

/** Erratic errors are worst on small grids. Such runs cost next to nothing, so they go on until there is room to spare. */
function wantsMargin({ contract }: Problem, { levels, discretization, allowed }: Reading): boolean {
  const { calls, plan } = levels[levels.length - 1].run;
  // Where a kink bends or meets another its average is inexact, and on the coarsest grids three runs can agree by luck.
  const bent = plan.axes.filter(({ size }) => size > 1).length > 1;
  const trifling = bent && calls < TRIFLING_CALLS;
  if (trifling && levels.length < 4) return true;
  const cheap = isErratic(contract) ? calls < CHEAP_CALLS : trifling;
  return cheap && discretization > allowed / 4;
}

/** Repeats the noisiest run that counts, or else adds a level. Returns what stands in the way, if neither can be done. */
function improve(ladder: Ladder, reading: Reading): "rank" | "grid" | undefined {
  const { contract, market } = ladder.problem;
  const { assessment, allowed, discretization, overreach } = reading;
  const gain = CONFIDENCE * Math.hypot(...weightsFor(ladder.problem, [0, 1, 2]));
  const target = (NOISE_SHARE * allowed) / gain;
  const recent = reading.levels
    .slice(-ordersOf(contract).length - 3)
    .map(({ run }) => run)
    .reverse();
  const effortAt = (run: Run, wanted: number): Effort => {
    const { rank, paths } = effortFor(run, wanted, market.spots.length);
    return { rank: Math.max(rank, run === recent[0] && overreach > 0.7 ? 1.45 * run.plan.rank : 0), paths };
  };
  // The oldest run enters only the change before last, which counts for less.
  const targetOf = (back: number): number =>
    back <= ordersOf(contract).length + 1 ? target : target / changeFactors(contract)[1] / 2;
  const excesses = recent.map(({ residual }, back) =>
    Math.max(residual.noise / targetOf(back), back === 0 ? 1.2 * overreach : 0),
  );
  const back = excesses.indexOf(Math.max(...excesses));
  const tooCoarse = discretization > (1 - NOISE_SHARE + excesses[back] * NOISE_SHARE) * allowed;

  if (assessment.trusted && excesses[back] > 1.2 && !tooCoarse) {
    const place = ladder.levels.length - 1 - back;
    const better = ladder.repeat(ladder.levels[place], effortAt(recent[back], targetOf(back)));
    if (!better) return "rank";
    ladder.levels[place] = better;
    return undefined;
  }
  // Aim under the target, to spare a repeat; but while the grid is far too coarse, the next level will not be the last.
  const wanted = Math.max(0.8 * target, assessment.trusted ? discretization / (16 * gain) : 0);
  return ladder.climb(effortAt(recent[0], wanted)) ? undefined : "grid";
}
