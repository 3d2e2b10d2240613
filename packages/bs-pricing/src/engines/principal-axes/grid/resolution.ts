import type { Contract } from "../../../contract/contract";
import type { Problem } from "../../engine";
import type { Geometry } from "./geometry";
import { spanOf, type AxisPlan } from "./axis";

/** The grid and the dates at one level of refinement. From level to level steps shrink by √2, and dates double. */
export interface Resolution {
  readonly axes: readonly AxisPlan[];
  /** Dates on which American exercise is offered. */
  readonly exerciseTimes: readonly number[];
}

/** The step at level 0, as a share of the distance over which the value changes. */
const STEP_AT_LEVEL_0 = 0.42;
const DATES_AT_LEVEL_0 = 4;
/** Beyond this roughness, the outer Hermite nodes are wasted and even ones do better. */
const SMOOTH = 0.3;
const MOST_HERMITE_NODES = 31;

/** `scale` is the price that the tolerance is relative to, as far as it is known. */
export function resolutionAt(problem: Problem, geometry: Geometry, level: number, scale: number): Resolution {
  const { contract, settings } = problem;
  const deviation = Math.min(1, Math.sqrt(Math.max(...geometry.frame.variances) * contract.maturity));
  // What lies beyond this many deviations is worth a small share of the tolerance. It grows with the level, so that
  // comparing levels tests it too.
  const reach = Math.sqrt(
    2 * Math.log(Math.max((contract.size * deviation) / (settings.tolerance * scale), 1000)) +
      (settings.bits ? 0 : level),
  );
  return {
    axes: axisPlans(problem, geometry, level, reach),
    exerciseTimes: contract.exercise?.times === "always" ? exerciseTimesOf(problem, level, scale) : [],
  };
}

export function finenessAt(level: number): number {
  return STEP_AT_LEVEL_0 * Math.SQRT1_2 ** level;
}

function axisPlans({ contract, settings }: Problem, geometry: Geometry, level: number, reach: number): AxisPlan[] {
  const fineness = finenessAt(level);
  const ranges = geometry.axisScales.map(({ spread }, axis) =>
    Math.sqrt(spread ** 2 + geometry.frame.variances[axis] * contract.maturity),
  );
  const roughnesses = ranges.map((range, axis) => range / geometry.axisScales[axis].feature);
  const most = 2 ** (settings.bits ?? Infinity);
  const rough = roughnesses.map((roughness, axis) => roughness >= SMOOTH || (roughness > 1e-9 && ranges[axis] >= 1));
  const boost = boostOf(contract, rough.filter(Boolean).length);
  return ranges.map((range, axis) => {
    if (roughnesses[axis] <= 1e-9) return { kind: "hermite", size: 1, reach };
    const size = 2 * Math.round((4 + level + 4 * range + (10 * roughnesses[axis]) / fineness) / 2) + 1;
    if (!rough[axis] && size <= MOST_HERMITE_NODES) return { kind: "hermite", size: Math.min(size, most), reach };
    const [start, end] = spanOf(geometry, axis, reach, contract.maturity);
    // exp(x) changes over a distance of one, however wide the distribution is.
    const step =
      (fineness * Math.min(geometry.axisScales[axis].feature * eventSpacing(contract), 1.5 * range, 1.5)) /
      (rough[axis] ? boost : 1);
    return { kind: "even", size: settings.bits ? most : 2 * Math.ceil((end - start) / step / 2) + 1, reach };
  });
}

/** What an event does is smoothed only until the event before it, so frequent events need finer grids. */
function eventSpacing({ events, exercise }: Contract): number {
  return exercise?.times === "always" ? 1 : Math.max(Math.min(1, 2 / Math.sqrt(events.length)), 0.5);
}

/** Points cost little where few axes cross the kinks. They pay most for exercise, whose kink is not averaged. */
function boostOf({ exercise }: Contract, roughAxes: number): number {
  const boosts = !exercise ? [2, 1.4] : exercise.times === "always" ? [3, 1.4] : [5, 2];
  return boosts[roughAxes - 1] ?? 1;
}

/** How many dates of exercise a level has over the whole life. */
export function datesAt({ settings }: Problem, level: number): number {
  const { timeSteps } = settings;
  return timeSteps
    ? Math.max(1, Math.round(timeSteps * 2 ** (level - lastLevelFor(timeSteps))))
    : DATES_AT_LEVEL_0 * 2 ** level;
}

/** The level at which a fixed number of dates is reached. */
export function lastLevelFor(timeSteps: number): number {
  return Math.max(2, Math.round(Math.log2(timeSteps / DATES_AT_LEVEL_0)));
}

/**
 * Dates crowd towards today, where the distance to the exercise boundary is least blurred. The first is the same at
 * every level, so that in the exercise region even the extrapolated continuation value stays below the exercise value.
 */
function exerciseTimesOf(problem: Problem, level: number, scale: number): number[] {
  const { contract, market, settings } = problem;
  const ends = contract.events.map((event) => event.time).filter((time) => time > 0);
  const carry = contract.size * (Math.abs(market.rate) + Math.max(...market.dividends.map(Math.abs)));
  const first = Math.min(
    (0.5 * settings.tolerance * scale) / carry,
    (contract.shape.ridged() ? settings.tolerance ** 2 : 1 / 256) * ends[0],
  );
  return ends.flatMap((end, interval) => {
    const start = ends[interval - 1] ?? first;
    // Every interval between events gets a whole number of dates at the coarsest level, so that its steps halve too.
    const share = Math.ceil(2 * ((end - start) / contract.maturity) - 1e-9) / 2;
    const count = Math.ceil(datesAt(problem, level) * share);
    return Array.from(
      { length: count },
      (_, date) => start + (end - start) * (interval === 0 ? graded(date / count) : date / count),
    );
  });
}

/** Steps grow from nothing, and shrink again towards maturity, where the boundary moves fastest. */
function graded(share: number): number {
  return share * share * (2.6 - 1.6 * share);
}
