import { unflooredAt } from "../../prices";
import { assess, ordersOf, weightsFor, worstShare, type Level } from "./assess";
import { FIRST_EFFORT, type Effort } from "./effort";
import type { Ladder } from "./levels";
import type { Refinement } from "./verdict";

/** The probes are many, but the worst point of the region may lie between them. */
const UNPROBED = 1.15;
/** Leaves room for compressing the surface. */
export const COMPRESSION_SHARE = 0.03;
const TWIN_RANK = 0.7;

/**
 * Refines until the whole region is within the tolerance. The residual correction sees the spots alone, so the error of low rank is
 * measured against a twin of the finest run, with less rank and other pivots.
 */
export function* refineRegion(ladder: Ladder): Refinement {
  const { problem, levels, probes } = ladder;
  const { contract, settings } = problem;
  const allowed = settings.tolerance * (1 - COMPRESSION_SHARE);
  const gain = Math.hypot(...weightsFor(problem, [0, 1, 2]));
  const pricesOf = ({ continuation }: Level): Float64Array => unflooredAt(contract, probes, continuation);
  let effort: Effort = { ...FIRST_EFFORT, rank: 16 };
  let twin: Level | undefined;
  ladder.climb(effort);
  for (;;) {
    const assessment = assess(problem, levels, probes);
    const finest = levels[levels.length - 1];
    const { plan, residual } = finest.run;
    if (plan.paths > 0) twin ??= ladder.repeat(finest, { ...effort, rank: Math.floor(TWIN_RANK * plan.rank) });
    const [own, other] = [pricesOf(finest), pricesOf(twin ?? finest)];
    const rankErrors = own.map((price, probe) => 0.7 * Math.abs(price - other[probe]));
    rankErrors[0] = Math.max(rankErrors[0], Math.abs(residual.means[0]) - 2 * residual.noise);
    const errors = assessment.errors.map((error, probe) => UNPROBED * Math.hypot(error, rankErrors[probe]));
    yield { assessment, errors, converged: assessment.trusted && worstShare(errors, assessment.scales) <= allowed };

    const [gridShare, rankShare] = [assessment.errors, rankErrors].map((part) => worstShare(part, assessment.scales));
    // Differences between levels hold the rank errors of several runs, so those must be well inside the tolerance.
    const excess = (rankShare * Math.sqrt(gain)) / Math.max(0.5 * allowed, gridShare / 8);
    const stale = levels.findLastIndex(
      ({ run }, place) => place >= levels.length - ordersOf(contract).length - 3 && run.plan.rank < 0.95 * plan.rank,
    );
    if (
      assessment.trusted &&
      excess <= 1 &&
      stale >= 0 &&
      gridShare < 8 * rankShare * gain * (plan.rank / levels[stale].run.plan.rank) ** 2
    ) {
      levels[stale] = ladder.repeat(levels[stale], effort) ?? levels[stale];
      if (levels[stale].run.plan.rank >= 0.95 * plan.rank) continue;
    }

    if (excess > 1) effort = { ...effort, rank: effort.rank * Math.min(Math.max(excess ** 0.4, 1 / TWIN_RANK), 2) };
    if (excess > 1 && (assessment.trusted || excess > 5)) {
      const better = ladder.repeat(finest, effort);
      if (!better) return "rank";
      twin = plan.rank >= 0.65 * better.run.plan.rank && plan.rank <= 0.75 * better.run.plan.rank ? finest : undefined;
      levels[levels.length - 1] = better;
    } else if (ladder.climb(effort)) twin = undefined;
    else return "grid";
  }
}
