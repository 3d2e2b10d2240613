import type { Problem } from "../../engine";
import type { Geometry } from "../grid/geometry";
import type { AxisPlan } from "../grid/axis";
import type { Run, RunPlan } from "../step/run";

/** How hard a run works against the error of low rank. */
export interface Effort {
  readonly rank: number;
  readonly paths: number;
}

export const FIRST_EFFORT: Effort = { rank: 12, paths: 512 };

// These two keep a run under about 600 MB.
const MOST_BLOCK_ENTRIES = 8e6;
const MOST_PATH_ENTRIES = 1e7;

/** The effort cut to what the settings and the memory allow on the given axes. */
export function affordable(
  { settings, market }: Problem,
  axes: readonly AxisPlan[],
  { rank, paths }: Effort,
): Effort & Pick<RunPlan, "rankCap"> {
  const sizes = axes.map((axis) => axis.size).filter((size) => size > 1);
  const fibre = Math.max(
    1,
    ...sizes.slice(1, -1),
    axes.length > 2 ? sizes.reduce((sum, size) => sum + size, 0) / 16 : 1,
  );
  const pivots = Math.min(Math.sqrt(MOST_BLOCK_ENTRIES / fibre), MOST_BLOCK_ENTRIES / Math.max(1, ...sizes), 512);
  const rankCap = Math.max(1, Math.min(settings.maxRank ?? Infinity, Math.floor(pivots / 2)));
  return {
    rankCap,
    rank: Math.max(1, Math.min(Math.round(rank), rankCap)),
    paths:
      sizes.length < 2 ? 0 : Math.round(Math.min(Math.max(paths, FIRST_EFFORT.paths), mostPaths(market.spots.length))),
  };
}

/** The truncation that goes with a rank. It only saves work at easy bonds, so it stays well below the tolerance. */
export function truncationFor(
  { settings, region, contract }: Problem,
  { frame, axisScales }: Geometry,
  rank: number,
): number {
  const squares = axisScales.map(({ spread }, axis) => spread ** 2 + frame.variances[axis] * contract.maturity);
  // Curvature along a narrow axis is a small part of the norm, and a full part of the gammas.
  const narrowness = Math.min(1, (25 * Math.min(...squares)) / Math.max(...squares));
  return Math.min(settings.tolerance, 1e-3) * narrowness * (region ? 0.01 : 0.02) * (FIRST_EFFORT.rank / rank) ** 3;
}

/**
 * The cheapest effort that should bring a run's residual correction to the given standard error. More rank shrinks the residuals,
 * and more paths average them. Costs are counted, never timed, so that the same input gives the same output.
 */
export function effortFor(run: Run, noise: number, assets: number): Effort {
  const { rank, paths, axes } = run.plan;
  // The margin covers the error of a standard error, and the noise that a finer level adds. A repeat would cost more.
  const needed = 1.8 * paths * (run.residual.noise / noise) ** 2;
  const options = [1, 1.2, 1.45, 1.75, 2.1].map((growth) => {
    const typical = Math.min(run.maxRank, 1.25 * rank) * growth;
    const fewer = needed / growth ** (axes.length > 2 ? 3.5 : 6);
    // Both in nanoseconds, roughly.
    const crossing = run.calls * growth ** (axes.length > 2 ? 2 : 1) * (35 + 4 * assets + 1.2 * typical);
    const correcting = fewer * run.dates * axes.length * (100 + 2 * assets + 0.15 * typical ** 2);
    const overrun = Math.max(1, fewer / mostPaths(assets));
    return { effort: { rank: rank * growth, paths: fewer }, cost: (crossing + correcting) * overrun ** 2 };
  });
  return options.reduce((best, option) => (option.cost < best.cost ? option : best)).effort;
}

function mostPaths(assets: number): number {
  return MOST_PATH_ENTRIES / (2 * assets + 10);
}
