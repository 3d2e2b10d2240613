import { unflooredValueToday } from "../../../contract/today";
import type { Problem } from "../../engine";
import { beyondNoise } from "../../refinement/convergence";
import { worstShare } from "../../refinement/probes";
import type { Obstacle } from "../../refinement/stop";
import { COMPRESSION, CONTROL_RUN, FIRST_RANK, RANK_ERROR, RANK_GROWTH, STALE_RANK, UNPROBED } from "../tuning";
import { assess, type Level, levelsNeeded, noiseGain, supersedes, type TotalEstimate, totalEstimate } from "./assess";
import { type Effort, FIRST_EFFORT } from "./effort";
import type { SourceRefiner } from "./greeks";
import type { Levels } from "./levels";

interface RegionEstimate extends TotalEstimate {
  /** The worst relative errors: of the grid, the box and the dates, and of the rank. */
  readonly gridShare: number;
  readonly rankShare: number;
}

/** The part of the tolerance that refinement may use. The rest is for compressing the surface. */
export function regionTolerance({ settings }: Problem): number {
  return settings.tolerance * (1 - COMPRESSION.share);
}

/**
 * Estimates the error over the whole region, and works on its largest source. The residual correction sees the spots
 * alone, so the error of low rank is measured against a control run: the finest, with less rank and other pivots.
 */
export function regionRefiner(runs: Levels): SourceRefiner<RegionEstimate> {
  const { problem, levels, probes } = runs;
  const gain = noiseGain(problem);
  let effort: Effort = { ...FIRST_EFFORT, rank: FIRST_RANK.region };

  function estimate(): RegionEstimate {
    const assessment = assess(problem, levels, probes);
    const finest = levels[levels.length - 1];
    const { plan, residual } = finest.run;
    const [own, other] = [finest, plan.paths > 0 ? runs.control() : finest].map((level) =>
      unflooredValueToday(problem, probes, level.continuation),
    );
    const rankErrors = own.map((price, probe) => CONTROL_RUN.errorShare * Math.abs(price - other[probe]));
    rankErrors[0] = Math.max(rankErrors[0], beyondNoise(residual.means[0], residual.noise));
    const errors = assessment.errors.map((error, probe) => UNPROBED * Math.hypot(error, rankErrors[probe]));
    const [gridShare, rankShare] = [assessment.errors, rankErrors].map((part) => worstShare(part, assessment.scales));
    return { ...totalEstimate(assessment, errors), gridShare, rankShare };
  }

  /** Repeats an earlier level at the present rank, if its lower one may be what sets the changes. True if it did. */
  function renewStaleLevel({ gridShare, rankShare }: RegionEstimate): boolean {
    const { rank } = levels[levels.length - 1].run.plan;
    const isStale = ({ run }: Level): boolean => run.plan.rank < STALE_RANK * rank;
    const place = levels.findLastIndex(isStale);
    if (place < Math.max(0, levels.length - levelsNeeded(problem.contract))) return false;
    if (!(gridShare < RANK_ERROR.belowGrid * rankShare * gain * (rank / levels[place].run.plan.rank) ** 2))
      return false;
    levels[place] = runs.repeat(levels[place], effort) ?? levels[place];
    return !isStale(levels[place]);
  }

  function improve(latest: RegionEstimate): Obstacle | undefined {
    const { trusted, gridShare, rankShare } = latest;
    // Differences between levels hold the rank errors of several runs, so those must be well inside the tolerance.
    const allowed = Math.max(RANK_ERROR.ofTolerance * regionTolerance(problem), gridShare / RANK_ERROR.belowGrid);
    const excess = (rankShare * Math.sqrt(gain)) / allowed;
    if (trusted && excess <= 1 && renewStaleLevel(latest)) return undefined;
    if (excess > 1) {
      const growth = Math.min(Math.max(excess ** RANK_GROWTH.power, 1 / CONTROL_RUN.rank), RANK_GROWTH.most);
      effort = { ...effort, rank: effort.rank * growth };
      if (trusted || excess > RANK_GROWTH.urgent) return runs.raiseRank(effort);
    }
    return runs.add(effort);
  }

  runs.add(effort);
  return {
    first: estimate(),
    improve: (latest) => improve(latest) ?? estimate(),
    sharpen(_, source) {
      if (source === "rank") effort = { ...effort, rank: effort.rank / CONTROL_RUN.rank };
      return (source === "rank" ? runs.raiseRank(effort) : runs.add(effort)) ?? estimate();
    },
    supersedes,
  };
}
