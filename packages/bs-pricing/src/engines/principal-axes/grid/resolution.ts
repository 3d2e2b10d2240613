import { type Contract, isAmerican } from "../../../contract/contract";
import { scheduleOf } from "../../../contract/schedule";
import { rateIntervals } from "../../../model/model";
import { dot } from "../../../numerics/vectors";
import { SAME_DATE } from "../../../time/time";
import type { Problem } from "../../engine";
import { sharpChanges } from "../../rate-jumps";
import {
  DATE_GRADING,
  DATES_AT_LEVEL_0,
  FEW_AXES_BOOST,
  FIRST_DATE,
  FREQUENT_EVENTS,
  HERMITE_COUPLING,
  HERMITE_NODES,
  LONGEST_FEATURE,
  MOST_TAIL_MASS,
  REMAINDER_ACCURACY,
  ROUGHNESS,
  STEP_AT_LEVEL_0,
} from "../tuning";
import { type AxisPlan, spanOf } from "./axis";
import { inUnits } from "./coupling";
import type { Geometry } from "./geometry";
import { ridgesOf } from "./near-ridge";
import { thinLayerOf } from "./thin-layer";

/** The grid and the dates at one level of refinement. From level to level steps shrink by √2, and dates double. */
export interface Resolution {
  readonly axes: readonly AxisPlan[];
  /** Dates on which American exercise is offered. */
  readonly exerciseTimes: readonly number[];
  /** What a step may leave out of the covariance between axes, as a share of the value's variation. */
  readonly accuracy: { readonly series: number; readonly shifts: number };
}

/** `scale` is the price that the tolerance is relative to, as far as it is known. */
export function resolutionAt(problem: Problem, geometry: Geometry, level: number, scale: number): Resolution {
  const { contract, settings } = problem;
  const deviation = Math.min(1, Math.sqrt(Math.max(...geometry.frame.variances) * contract.maturity));
  // What lies beyond this many deviations is worth a small share of the tolerance. It grows with the level, so that
  // comparing levels tests it too.
  const reach = Math.sqrt(
    2 * Math.log(Math.max((contract.size * deviation) / (settings.tolerance * scale), 1 / MOST_TAIL_MASS)) +
      (settings.bits ? 0 : level),
  );
  return {
    axes: axisPlans(problem, geometry, level, reach),
    exerciseTimes: isAmerican(contract) ? exerciseTimesOf(problem, level, scale) : [],
    accuracy: accuracyAt(problem, level, (settings.tolerance * scale) / (contract.size * deviation)),
  };
}

/**
 * It tightens with the level, so that comparing levels tests it too. Between American dates it falls as the square of
 * the step, so that every level drops the same terms, and their sum is extrapolated away with the dates' own error.
 */
function accuracyAt(problem: Problem, level: number, allowed: number): Resolution["accuracy"] {
  const { series, shifts, american, loosest } = REMAINDER_ACCURACY;
  const share = Math.min(allowed, loosest);
  const own = share * 2 ** -level;
  return {
    series: isAmerican(problem.contract) ? (american * share) / datesAt(problem, level) ** 2 : series * own,
    shifts: shifts * own,
  };
}

export function finenessAt(level: number): number {
  return STEP_AT_LEVEL_0 * Math.SQRT1_2 ** level;
}

function axisPlans(problem: Problem, geometry: Geometry, level: number, reach: number): AxisPlan[] {
  const { contract, settings } = problem;
  const fineness = finenessAt(level);
  const ranges = geometry.axisScales.map(({ spread }, axis) =>
    Math.sqrt(spread ** 2 + geometry.frame.variances[axis] * contract.maturity),
  );
  const roughnesses = ranges.map((range, axis) => range / geometry.axisScales[axis].feature);
  const most = 2 ** (settings.bits ?? Infinity);
  const rough = roughnesses.map(
    (roughness, axis) => roughness >= ROUGHNESS.smooth || (roughness > ROUGHNESS.flat && ranges[axis] >= 1),
  );
  const boost = boostOf(contract, rough.filter(Boolean).length);
  return ranges.map((range, axis) => {
    if (roughnesses[axis] <= ROUGHNESS.flat) return { kind: "hermite", size: 1, reach };
    const { base, perRange, perRoughness } = HERMITE_NODES;
    const size =
      2 * Math.round((base + level + perRange * range + (perRoughness * roughnesses[axis]) / fineness) / 2) + 1;
    if (!rough[axis] && size <= HERMITE_NODES.most && !isCoupled(problem, geometry, axis))
      return { kind: "hermite", size: Math.min(size, most), reach };
    const [start, end] = spanOf(geometry, axis, reach, contract.maturity);
    const step =
      (fineness *
        Math.min(
          geometry.axisScales[axis].feature * eventSpacing(contract),
          LONGEST_FEATURE * range,
          LONGEST_FEATURE,
        )) /
      (rough[axis] ? boost : 1);
    return { kind: "even", size: settings.bits ? most : 2 * Math.ceil((end - start) / step / 2) + 1, reach };
  });
}

/**
 * Whether an axis moves so much with the others that paths meet its polynomial where that is poor. Exercise keeps the
 * errors that favour the holder, and their sum hardly falls from level to level.
 */
function isCoupled({ contract, settings }: Problem, { frame, covariance }: Geometry, axis: number): boolean {
  if (!covariance || (contract.events.length === 1 && !contract.exercise)) return false;
  const deviations = frame.variances.map((variance) => Math.sqrt(variance * contract.maturity));
  const { samples, perTolerance } = HERMITE_COUPLING;
  return Array.from({ length: samples }, (_, sample) => (contract.maturity * (sample + 0.5)) / samples).some((time) => {
    const couplings = inUnits(covariance(0, time), deviations)[axis].with(axis, 0);
    return dot(couplings, couplings) > perTolerance * settings.tolerance;
  });
}

/** The factor on the step for the frequency of the contract's events. */
function eventSpacing(contract: Contract): number {
  const share = Math.sqrt(FREQUENT_EVENTS.events) / Math.sqrt(contract.events.length);
  return isAmerican(contract) ? 1 : Math.max(Math.min(1, share), FREQUENT_EVENTS.least);
}

function boostOf(contract: Contract, roughAxes: number): number {
  const style = !contract.exercise ? "european" : isAmerican(contract) ? "american" : "bermudan";
  return FEW_AXES_BOOST[style][roughAxes - 1] ?? 1;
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
  const { contract, model, settings } = problem;
  const stops = [...sharpChanges(problem, settings.tolerance), thinLayerOf(problem)?.horizon ?? 0];
  const ends = scheduleOf(contract, [], stops).map((event) => event.time);
  const intervals = rateIntervals(model, contract.maturity);
  const steepest = intervals.map(([from, to]) => {
    const yields = model.spots.map((_, asset) => Math.abs(model.dividendYield(asset, from, to)));
    return Math.abs(model.rate(from, to)) + Math.max(...yields);
  });
  const soonest = Math.min(
    (FIRST_DATE.ofTolerance * settings.tolerance * scale) / (contract.size * Math.max(...steepest)),
    // A run may be read without this date, so no other may come before it.
    (contract.shape.ridged() ? settings.tolerance ** 2 : FIRST_DATE.ofLife) * Math.min(ends[0], intervals[0][1]),
  );
  // Any earlier, and the date after it would count as the same.
  const first = ridgesOf(problem) ? Math.max(soonest, 2 * SAME_DATE) : soonest;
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
  return share * share * (DATE_GRADING.a - DATE_GRADING.b * share);
}
