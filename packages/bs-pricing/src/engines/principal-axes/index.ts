import type { Axis } from "../../field/field";
import type { Engine, Problem, Solution } from "../engine";
import { worstShare } from "../refinement/probes";
import { refine } from "../refinement/refine";
import { type StopReason, stopWarnings } from "../refinement/stop";
import { corridorLimit } from "./barriers/corridor";
import type { TotalEstimate } from "./error/assess";
import { spotRefiner } from "./error/at-spots";
import { compact } from "./error/compact";
import { refineGreeks, type SourceRefiner, type WithGreeks } from "./error/greeks";
import { type Levels, startLevels } from "./error/levels";
import { regionRefiner, regionTolerance } from "./error/over-region";
import { type Coordinates, type Geometry, geometryIn } from "./grid/geometry";
import { resolutionAt } from "./grid/resolution";
import { fieldsOf, todaysAxes } from "./step/fields";
import { runBackward, type RunPlan } from "./step/run";
import { isSlowAt } from "./slow";
import { MOST_BITS } from "./tuning";

/** What a rerun needs: the coordinates, the runs that were extrapolated, and the grid of today's field. */
interface Plan {
  readonly coordinates: Coordinates;
  readonly runs: readonly { readonly plan: RunPlan; readonly weight: number }[];
  readonly axes: readonly Axis[];
}

/**
 * The heat equation on the covariance's principal axes: exact steps between dates, and a weighted cross at each event.
 * The method is in docs/methods/principal-axes.md; `npm run bench:accuracy` checks its estimate against the references.
 */
export const principalAxes: Engine<Plan> = {
  features: [
    "early exercise",
    "American exercise",
    "continuous barriers",
    "path dependence",
    "delayed payments",
    "vols that change with time",
    "a rate curve",
  ],
  settings: ["bits", "timeSteps", "maxRank"],
  automatic: true,
  fileVersion: 1,
  limit: (problem) =>
    (problem.settings.bits ?? 0) > MOST_BITS ? `more than ${MOST_BITS} bits` : corridorLimit(problem),
  isSlowAt,
  solve,
  rerun(problem, { coordinates, runs, axes }) {
    const geometry = geometryIn(problem, coordinates);
    const repeated = runs.map(({ plan, weight }) => ({ weight, run: runBackward(problem.contract, geometry, plan) }));
    return fieldsOf(repeated, !problem.region, axes);
  },
};

function solve(problem: Problem): Solution<Plan> {
  const { settings, region } = problem;
  const levels = startLevels(problem);
  const { estimate, stop, greekErrors } = region
    ? refineAll(levels, regionRefiner(levels), regionTolerance(problem))
    : refineAll(levels, spotRefiner(levels), settings.tolerance);
  const { extrapolation, scales } = estimate.assessment;
  const { run } = extrapolation[extrapolation.length - 1];
  const { fields, errors, ...ofGreeks } = region
    ? compact(levels, { estimate, greekErrors })
    : { fields: fieldsOf(extrapolation, true), errors: estimate.errors, greekErrors };
  const share = worstShare(errors, scales);
  const { compactFrame, origin, axisScales, measures } = run.geometry;
  return {
    fields,
    // One probe's estimate can be small by luck; the worst of them all cannot.
    errorEstimate: settings.bits ? null : share * scales[0],
    ...ofGreeks,
    regionError: settings.bits || !region ? null : share,
    converged: stop === "converged",
    maxRank: run.maxRank,
    warnings: [...stopWarnings(stop, problem, share), ...coarseGridWarnings(problem, run.geometry, scales[0])],
    details: {
      dates: run.dates,
      largestAxis: Math.max(...run.plan.axes.map(({ size }) => size)),
      auditPaths: run.plan.paths,
    },
    plan: {
      coordinates: { compactFrame, origin, axisScales, measures },
      runs: extrapolation.map(({ run, weight }) => ({
        plan: { ...run.plan, frozen: run.pivots, remainders: run.remainders },
        weight,
      })),
      axes: todaysAxes(run),
    },
  };
}

function refineAll<Own extends TotalEstimate>(
  levels: Levels,
  refiner: SourceRefiner<Own>,
  tolerance: number,
): WithGreeks & { stop: StopReason } {
  const { settings, priceOnly } = levels.problem;
  levels.enforceBudget();
  const { estimate, stop } = refine(refiner, tolerance);
  if (stop !== "converged" || settings.bits || priceOnly) return { estimate, stop };
  return { ...refineGreeks(levels, refiner, estimate, tolerance), stop };
}

function coarseGridWarnings(problem: Problem, geometry: Geometry, scale: number): string[] {
  const { bits, ...settings } = problem.settings;
  if (!bits) return [];
  const { axes } = resolutionAt({ ...problem, settings }, geometry, 0, scale);
  const needed = Math.ceil(Math.log2(Math.max(...axes.map(({ size }) => size))));
  const fact = `solver.bits is ${bits}, and this contract needs about ${needed}: the price may be far off`;
  return bits >= needed ? [] : [`${fact}. Leave bits out to get an error estimate.`];
}
