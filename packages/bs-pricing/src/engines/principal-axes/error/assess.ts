import { type Contract, isAmerican, priceScale } from "../../../contract/contract";
import type { Points } from "../../../contract/event";
import { unflooredValueToday } from "../../../contract/today";
import { continuationAt } from "../../../field/evaluate";
import { accumulate } from "../../../numerics/vectors";
import type { Problem } from "../../engine";
import { sharpChanges } from "../../rate-jumps";
import { toleranceScales, worstShare } from "../../refinement/probes";
import type { Estimate } from "../../refinement/refine";
import { richardsonWeights } from "../../refinement/richardson";
import type { Geometry } from "../grid/geometry";
import { datesAt } from "../grid/resolution";
import { thinLayerOf } from "../grid/thin-layer";
import { type Extrapolation, fieldsOf } from "../step/fields";
import type { Run } from "../step/run";
import { CHANGE_FACTORS, QUIET_VARIANCE, REMAINDER_SHARE, SERIES_SET_IN, THIN_LAYER, TRUSTED_LEVELS } from "../tuning";

/** A run, with every state's continuation value at the probes, the first of which is the spots. */
export interface Level {
  readonly run: Run;
  readonly continuation: readonly Float64Array[];
}

/** The finest result that the levels give. */
export interface Assessment {
  readonly extrapolation: Extrapolation;
  /** That result, and the two that the levels gave before it. */
  readonly results: readonly Extrapolation[];
  /** At each probe: the price, what the tolerance is relative to, and the error left by grid, box and dates. */
  readonly prices: Float64Array;
  readonly scales: Float64Array;
  readonly errors: Float64Array;
  readonly trusted: boolean;
  /** How the price at the spots moved at the last level, and at the one before. */
  readonly changes: readonly number[];
}

/** An assessment with the error of low rank added. */
export interface TotalEstimate extends Estimate {
  readonly assessment: Assessment;
  /** Absolute, at each probe. */
  readonly errors: Float64Array;
}

export function totalEstimate(assessment: Assessment, errors: Float64Array): TotalEstimate {
  return { assessment, errors, error: worstShare(errors, assessment.scales), trusted: assessment.trusted };
}

/** The smaller estimate wins, unless the two prices lie too far apart for both to be right: the later has seen more. */
export function supersedes(later: TotalEstimate, earlier: TotalEstimate): boolean {
  const [ours, theirs] = [later, earlier].map(({ trusted, error }) => (trusted ? error : Infinity));
  const gap = Math.abs(later.assessment.prices[0] - earlier.assessment.prices[0]);
  return ours <= theirs || gap > later.errors[0] + earlier.errors[0];
}

export function levelOf(problem: Problem, run: Run, probes: Points): Level {
  return { run, continuation: continuationAt(fieldsOf([{ run, weight: 1 }], !problem.region), probes) };
}

/** The powers of the time step in a Bermudan price's distance from the American one. */
function ordersOf(contract: Contract): number[] {
  if (!isAmerican(contract)) return [];
  return hasUnknownRidges(contract) ? [0.5, 1] : [1];
}

/** Steps are corrected for the ridges whose places are known. */
export function hasUnknownRidges({ shape }: Contract): boolean {
  return shape.ridged() && !shape.ridges;
}

/** How many of the last levels enter the estimate. */
export function levelsNeeded(contract: Contract): number {
  return ordersOf(contract).length + TRUSTED_LEVELS;
}

/** By how much extrapolation magnifies errors that are independent from run to run. */
export function noiseGain(problem: Problem): number {
  return Math.hypot(...weightsAt(problem, [0, 1, 2]));
}

export function changeFactors(problem: Problem, geometry: Geometry): readonly [last: number, before: number] {
  const { contract } = problem;
  if (hasUnsmoothedJumps(problem)) return CHANGE_FACTORS.firstOrder;
  if (isAmerican(contract) && (hasCrowdedDates(problem) || exercisesAtUnevenLevel(contract)))
    return CHANGE_FACTORS.erratic;
  return CHANGE_FACTORS[isAmerican(contract) ? "american" : isErratic(contract, geometry) ? "erratic" : "smooth"];
}

/**
 * Dates see an exercise boundary as a layer. A barrier near it, or the end of a ridge, lies inside that layer
 * at some levels and outside it at others, so the error is no plain series in the step.
 */
function exercisesAtUnevenLevel(contract: Contract): boolean {
  return contract.barriers.length > 0 || contract.shape.ridged();
}

/** Dates crowd between sharp changes in the vols. The exercise kink then diffuses over less than a cell, and its place shows. */
function hasCrowdedDates(problem: Problem): boolean {
  const { model, settings } = problem;
  return model.vols.some((vol) => vol.variesInTime) && sharpChanges(problem, settings.tolerance).length > 0;
}

/** Whether an asset that is tested against a level hardly moves before some date. Two averaged jumps then meet in one cell. */
function hasUnsmoothedJumps({ contract: { events, maturity, shape }, model }: Problem): boolean {
  const times = events.map(({ time }) => time).filter((time) => time > 0);
  return shape.kinks.some(({ asset, other }) => {
    const [vol, spot] = [model.vols[asset], model.spots[asset]];
    if (other !== undefined || !vol.variesInTime) return false;
    const quiet = QUIET_VARIANCE * vol.meanVariance(0, maturity)(spot);
    return times.some((time, k) => vol.meanVariance(times[k - 1] ?? 0, time)(spot) < quiet);
  });
}

/**
 * Whether some kink is not averaged, or only in part: that of exercise, one beside a barrier, one that folds, or one that may
 * be anywhere. Its error then depends on where it falls between the nodes.
 */
export function isErratic({ exercise, barriers, shape }: Contract, { axisScales }: Geometry): boolean {
  if (axisScales.some(({ folded }) => folded)) return true;
  return !!exercise || barriers.length > 0 || shape.kinks.some(({ ratio, other }) => (ratio ?? other) === undefined);
}

export function assess(problem: Problem, levels: readonly Level[], probes: Points): Assessment {
  const { contract } = problem;
  const pricesOf = ({ continuation }: Extrapolated): Float64Array => unflooredValueToday(problem, probes, continuation);
  const results = levels
    .map((_, last) => extrapolated(problem, levels.slice(0, last + 1)))
    .slice(-TRUSTED_LEVELS)
    .reverse();
  const [prices, ...earlier] = results.map(pricesOf);
  // Levels with the same dates, which a low `timeSteps` gives, say nothing of what more dates would add.
  const distinct = isAmerican(contract)
    ? new Set(levels.map(({ run }) => datesAt(problem, run.plan.level))).size
    : levels.length;
  const trusted = distinct >= levelsNeeded(contract);
  const factors = trusted ? changeFactors(problem, levels[0].run.geometry) : CHANGE_FACTORS.untrusted;
  const changesAt = (probe: number): number[] =>
    earlier.map((values, back) => (earlier[back - 1] ?? prices)[probe] - values[probe]);
  // Beside a ridge the series in the time step sets in late. Until it does, its second term is as large as the error.
  const plainer = ordersOf(contract).length > 1 ? pricesOf(extrapolated(problem, levels.slice(-2))) : prices;
  // Two levels may keep the same terms of the covariance between axes, and then neither shows what those leave out.
  const { dates, remainder } = levels[levels.length - 1].run;
  const unseen = remainder && dates > 1 ? REMAINDER_SHARE * problem.settings.tolerance : 0;
  const scales = toleranceScales(prices, contract);
  const errors = prices.map((price, probe) => {
    if (distinct === 1) return priceScale(price, contract);
    const changes = changesAt(probe).map(Math.abs);
    const secondTerm = Math.abs(price - plainer[probe]);
    const hasSetIn = trusted && Math.max(...changes) < SERIES_SET_IN * secondTerm;
    const fromChanges = changes.map((change, back) => change * factors[back]);
    return unseen * scales[probe] + Math.max(hasSetIn ? 0 : secondTerm, ...fromChanges);
  });
  errors[0] = Math.max(errors[0], unresolvedLayer(problem, levels[levels.length - 1].run));
  const extrapolations = results.map(({ extrapolation }) => extrapolation);
  return {
    extrapolation: extrapolations[0],
    results: extrapolations,
    prices,
    scales,
    errors,
    trusted,
    changes: changesAt(0),
  };
}

/** A region is far wider than a thin layer, and no probe need fall in it. Until the nodes do, all its value is error. */
function unresolvedLayer(problem: Problem, { grid, geometry }: Run): number {
  const layer = problem.region && thinLayerOf(problem);
  if (!layer) return 0;
  const deviation = Math.sqrt(Math.max(...geometry.frame.variances) * layer.horizon);
  return grid.axisGrids.every(({ step }) => THIN_LAYER.steps * step <= deviation) ? 0 : layer.value;
}

interface Extrapolated {
  readonly extrapolation: Extrapolation;
  readonly continuation: readonly Float64Array[];
}

function extrapolated(problem: Problem, levels: readonly Level[]): Extrapolated {
  const weights = weightsAt(
    problem,
    levels.map(({ run }) => run.plan.level),
  );
  const used = levels.slice(-weights.length);
  const continuation = used[0].continuation.map((values, state) => {
    const sum = new Float64Array(values.length);
    used.forEach((level, place) => accumulate(sum, weights[place], level.continuation[state], sum.length));
    return sum;
  });
  return { extrapolation: used.map(({ run }, place) => ({ run, weight: weights[place] })), continuation };
}

function weightsAt(problem: Problem, levels: readonly number[]): number[] {
  const counts = levels.map((level) => datesAt(problem, level));
  const steps = counts.map((count) => counts[counts.length - 1] / count);
  return richardsonWeights(steps, ordersOf(problem.contract));
}
