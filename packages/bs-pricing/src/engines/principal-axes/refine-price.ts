import { assess, changeFactors, ordersOf, weightsFor, type Assessment } from "./assess";
import { effortFor, FIRST_EFFORT, type Effort } from "./effort";
import type { Ladder } from "./ladder";
import type { Run } from "./run";
import type { Refinement } from "./verdict";

/** Standard errors of the audit that the estimate covers. */
const CONFIDENCE = 3;
/** The share of the tolerance that they may take. */
const NOISE_SHARE = 0.5;
// The audit mends the price but not the Greeks, nor the exercise rule. Both are sound if it has little to mend.
const MOST_SHORTFALL = 3;

/** Refines until the price at the spots, corrected by the audit, is within the tolerance. */
export function* refinePrice(ladder: Ladder): Refinement {
  const { problem, rungs, probes } = ladder;
  const { settings, market, contract } = problem;
  const gain = Math.hypot(...weightsFor(problem, [0, 1, 2]));
  ladder.climb(FIRST_EFFORT);
  for (;;) {
    const assessment = assess(problem, rungs, probes);
    const [allowed, discretization] = [settings.tolerance * assessment.scales[0], assessment.errors[0]];
    const noise = CONFIDENCE * Math.hypot(...assessment.blend.map(({ run, weight }) => weight * run.shortfall.noise));
    const finest = rungs[rungs.length - 1].run;
    const overreach = (Math.abs(finest.shortfall.means[0]) - 2 * finest.shortfall.noise) / (MOST_SHORTFALL * allowed);
    const error = Math.max(discretization + noise, overreach * allowed);
    yield { assessment, errors: Float64Array.of(error), converged: assessment.trusted && error <= allowed };

    const target = (NOISE_SHARE * allowed) / CONFIDENCE / gain;
    const effortAt = (run: Run, wanted: number): Effort => {
      const { rank, paths } = effortFor(run, wanted, market.spots.length);
      return { rank: Math.max(rank, run === finest && overreach > 0.7 ? 1.45 * run.plan.rank : 0), paths };
    };
    // A rung's noise counts for less the further back it is.
    const slack = (back: number): number =>
      back <= ordersOf(contract).length + 1 ? 1 : 1 / changeFactors(contract)[1] / 2;
    const recent = rungs.slice(-ordersOf(contract).length - 3).reverse();
    const excesses = recent.map(({ run }, back) =>
      Math.max(run.shortfall.noise / (target * slack(back)), back === 0 ? 1.2 * overreach : 0),
    );
    const back = excesses.indexOf(Math.max(...excesses));
    if (
      assessment.trusted &&
      excesses[back] > 1.2 &&
      !clearlyTooCoarse(assessment, excesses[back] * NOISE_SHARE * allowed, allowed)
    ) {
      const better = ladder.repeat(recent[back], effortAt(recent[back].run, target * slack(back)));
      if (!better) return "rank";
      rungs[rungs.length - 1 - back] = better;
    } else if (
      !ladder.climb(
        effortAt(finest, Math.max(target, assessment.trusted ? discretization / (16 * CONFIDENCE * gain) : 0)),
      )
    )
      return "grid";
  }
}

/** The levels differ by more than the tolerance allows, and by more than noise can explain. */
function clearlyTooCoarse({ errors }: Assessment, noise: number, allowed: number): boolean {
  return errors[0] > (1 - NOISE_SHARE) * allowed + noise;
}
