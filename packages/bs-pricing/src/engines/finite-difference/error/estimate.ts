import { createRandom } from "@fullgrid/tt-core";
import { priceScale } from "../../../contract/contract";
import type { Points } from "../../../contract/event";
import { pointsOf } from "../../../contract/points";
import { unflooredValueToday } from "../../../contract/today";
import { continuationAt, fieldAtTime, fieldValues } from "../../../field/evaluate";
import type { Field } from "../../../field/field";
import type { GreekErrors, Problem } from "../../engine";
import { remainingError } from "../../refinement/convergence";
import { greekDistance, type SpotGreeks, spotGreeksOf } from "../../refinement/greeks";
import { mayExerciseAlongBarrier, knockInError } from "../../refinement/knock-in";
import { probePoints } from "../../refinement/probes";
import { deviationOf } from "../grid/deviation";
import { FASTEST_GREEK_FALL, LATER_DATES, NEIGHBOURS, REGION_PROBES } from "../tuning";

/** The Greeks' errors, and the price's as a share of what the tolerance is relative to. Without a region, `region` is zero. */
export interface Errors extends GreekErrors {
  readonly spots: number;
  readonly region: number;
}

/** Stands in for an estimate where the budget left nothing to compare with: the price may be wholly wrong. */
export const UNKNOWN: Errors = { spots: 1, region: 1, delta: Infinity, gamma: Infinity };

/** Prices at the spots and just around them, and over the region; and the Greeks at the spots. */
export interface ProbedPrices {
  readonly near: Float64Array;
  readonly wide: Float64Array;
  /** What the tolerance is relative to, at the spots. */
  readonly scale: number;
  readonly greeks: SpotGreeks;
}

export function probedPricesOf(problem: Problem, fields: readonly Field[]): ProbedPrices {
  const { model, region, settings, contract } = problem;
  const random = createRandom(settings.seed);
  const deviations = model.spots.map((_, asset) => deviationOf(problem, asset));
  const neighbours = Array.from({ length: NEIGHBOURS.count }, () =>
    model.spots.map((spot, asset) => spot * Math.exp(NEIGHBOURS.deviations * deviations[asset] * (2 * random() - 1))),
  );
  const pricesOn = (points: Points): Float64Array =>
    unflooredValueToday(problem, points, continuationAt(fields, points));
  const near = pricesOn(pointsOf([model.spots, ...neighbours]));
  const probes = region && probePoints(region, model.spots, REGION_PROBES, settings.seed);
  const wide = probes ? [pricesOn(probes), ...laterPrices(problem, fields[0], probes)] : [];
  return {
    near,
    wide: Float64Array.from(wide.flatMap((prices) => [...prices])),
    scale: priceScale(near[0], contract),
    greeks: spotGreeksOf(problem, fields, settings.tolerance),
  };
}

/** A field that covers every date must hold its tolerance on later dates too. */
function laterPrices({ contract, model }: Problem, field: Field, probes: Points): Float64Array[] {
  const shares = field.timeAxis ? LATER_DATES : [];
  return shares.map((share) => fieldValues(fieldAtTime(field, share * contract.maturity, model), probes));
}

/** How far two results lie apart. */
export function distance(best: ProbedPrices, other: ProbedPrices): Errors {
  const gaps = (ours: Float64Array, theirs: Float64Array): Float64Array =>
    ours.map((price, point) => Math.abs(price - theirs[point]) / Math.max(Math.abs(price), best.scale));
  const near = gaps(best.near, other.near);
  return {
    spots: Math.max(near[0], Math.hypot(...near) / Math.sqrt(near.length)),
    region: Math.max(0, ...gaps(best.wide, other.wide)),
    ...greekDistance(best.greeks, other.greeks),
  };
}

/** The error of the last of the extrapolated results, whose leading raw error is of the given order. */
export function refinementErrors(
  { contract }: Problem,
  raw: readonly ProbedPrices[],
  extrapolated: readonly ProbedPrices[],
  order: number,
): Errors {
  const [rawChanges, changes] = [raw, extrapolated].map((results) =>
    results
      .slice(1)
      .map((result, k) => distance(result, results[k]))
      .reverse(),
  );
  const errors = errorsBy((part) =>
    remainingError(
      rawChanges.map((change) => change[part]),
      changes.map((change) => change[part]),
      2 ** order,
    ),
  );
  // The earliest change is from a raw result, and says nothing of luck.
  const unlucky = (kind: keyof GreekErrors): number =>
    Math.max(errors[kind], changes.length > 2 ? changes[1][kind] / FASTEST_GREEK_FALL : 0);
  const isKnockIn = mayExerciseAlongBarrier(contract) && contract.barriers.length > 0;
  const correction = distance(extrapolated[extrapolated.length - 1], raw[raw.length - 1]);
  const floored = (part: "spots" | "region"): number =>
    Math.max(errors[part], isKnockIn ? knockInError(correction[part], changes.at(1)?.[part]) : 0);
  return { spots: floored("spots"), region: floored("region"), delta: unlucky("delta"), gamma: unlucky("gamma") };
}

export function addErrors(errors: Errors, more: Errors, factor = 1): Errors {
  return errorsBy((part) => errors[part] + factor * more[part]);
}

function errorsBy(errorOf: (part: keyof Errors) => number): Errors {
  return { spots: errorOf("spots"), region: errorOf("region"), delta: errorOf("delta"), gamma: errorOf("gamma") };
}

export function worstOf({ spots, region }: Errors): number {
  return Math.max(spots, region);
}
