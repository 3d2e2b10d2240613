import type { Problem } from "../../engine";
import type { AxisPlan } from "../grid/axis";
import type { Geometry } from "../grid/geometry";
import type { Run, RunPlan } from "../step/run";
import {
  COST,
  FEWEST_PATHS,
  FIRST_RANK,
  MEMORY,
  NARROW_AXIS_RATIO,
  PATH_MARGIN,
  PATHS_PER_RANK,
  RANK_STEPS,
  TRUNCATION,
  USUAL_RANK,
} from "../tuning";

/** How hard a run works against the error of low rank. */
export interface Effort {
  readonly rank: number;
  readonly paths: number;
}

export const FIRST_EFFORT: Effort = { rank: FIRST_RANK.spots, paths: FEWEST_PATHS };

/** The effort cut to what the settings and the memory allow on the given axes. */
export function affordable(
  { settings, model }: Problem,
  axes: readonly AxisPlan[],
  { rank, paths }: Effort,
): Effort & Pick<RunPlan, "rankCap"> {
  const sizes = axes.map((axis) => axis.size).filter((size) => size > 1);
  const fibre = Math.max(
    1,
    ...sizes.slice(1, -1),
    axes.length > 2 ? sizes.reduce((sum, size) => sum + size, 0) / MEMORY.axesPerBlock : 1,
  );
  const pivots = Math.min(
    Math.sqrt(MEMORY.blockEntries / fibre),
    MEMORY.blockEntries / Math.max(1, ...sizes),
    MEMORY.pivots,
  );
  const rankCap = Math.max(1, Math.min(settings.maxRank ?? Infinity, Math.floor(pivots / 2)));
  return {
    rankCap,
    rank: Math.max(1, Math.min(Math.round(rank), rankCap)),
    paths: sizes.length < 2 ? 0 : Math.round(Math.min(Math.max(paths, FEWEST_PATHS), mostPaths(model.spots.length))),
  };
}

/** The truncation that goes with a rank. */
export function truncationFor(
  { settings, region, contract }: Problem,
  { frame, axisScales }: Geometry,
  rank: number,
): number {
  const squares = axisScales.map(({ spread }, axis) => spread ** 2 + frame.variances[axis] * contract.maturity);
  const narrowness = Math.min(1, (NARROW_AXIS_RATIO * Math.min(...squares)) / Math.max(...squares));
  const share = TRUNCATION[region ? "region" : "spots"];
  return (
    Math.min(settings.tolerance, TRUNCATION.loosest) *
    narrowness *
    share *
    (FIRST_RANK.spots / rank) ** TRUNCATION.rankPower
  );
}

/**
 * The cheapest effort that should bring a run's residual correction to the given standard error. More rank shrinks the residuals,
 * and more paths average them. Costs are counted, never timed, so that the same input gives the same output.
 */
export function effortFor(run: Run, noise: number, assets: number): Effort {
  const { rank, paths, axes } = run.plan;
  const needed = PATH_MARGIN * paths * (run.residual.noise / noise) ** 2;
  const options = RANK_STEPS.map((growth) => {
    const typical = Math.min(run.maxRank, USUAL_RANK * rank) * growth;
    const fewer = needed / growth ** PATHS_PER_RANK[axes.length > 2 ? "moreBonds" : "oneBond"];
    const { call, path } = COST;
    const crossing =
      run.calls * growth ** (axes.length > 2 ? 2 : 1) * (call.base + call.perAsset * assets + call.perRank * typical);
    const correcting =
      fewer * run.dates * axes.length * (path.base + path.perAsset * assets + path.perSquaredRank * typical ** 2);
    const overrun = Math.max(1, fewer / mostPaths(assets));
    return { effort: { rank: rank * growth, paths: fewer }, cost: (crossing + correcting) * overrun ** 2 };
  });
  return options.reduce((best, option) => (option.cost < best.cost ? option : best)).effort;
}

function mostPaths(assets: number): number {
  return MEMORY.pathEntries / (2 * assets + 10);
}
