import { createRandom } from "@fullgrid/tt-core";
import type { Points } from "../../../contract/contract";

import { fieldAtTime, fieldValues } from "../../../field/evaluate";
import type { Field } from "../../../field/field";
import { pointsOf } from "../../../contract/points";
import { probePoints } from "../../refinement/probes";
import { priceScale, type Problem } from "../../engine";
import { continuationAt, unflooredAt } from "../../prices";
import { deviationOf } from "../grid/deviation";

/** Errors, each as a share of what the tolerance is relative to. Without a region, `region` is zero. */
export interface Errors {
  readonly spots: number;
  readonly region: number;
}

/** Prices at the spots and just around them, and over the region. */
export interface ProbedPrices {
  readonly near: Float64Array;
  readonly wide: Float64Array;
  /** What the tolerance is relative to, at the spots. */
  readonly scale: number;
}

const NEIGHBOURS = 16;
/** In deviations at maturity. */
const NEIGHBOURHOOD = 0.25;
const REGION_PROBES = 512;
/** As shares of the maturity. */
const LATER_DATES = [0.25, 0.5, 0.75];
/**
 * Differences that fall more slowly than this are taken to fall this fast. Extrapolated ones hold more noise, so a
 * halt in them says less.
 */
const SLOWEST_DECAY = { raw: 0.9, extrapolated: 0.75 };
/** Raw differences that fall within this factor of the expected ratio are those that extrapolation removes. */
const AS_EXPECTED = 1.1;

export function probedPricesOf(problem: Problem, fields: readonly Field[]): ProbedPrices {
  const { market, region, settings, contract } = problem;
  const random = createRandom(settings.seed);
  const deviations = market.spots.map((_, asset) => deviationOf(problem, asset));
  const neighbours = Array.from({ length: NEIGHBOURS }, () =>
    market.spots.map((spot, asset) => spot * Math.exp(NEIGHBOURHOOD * deviations[asset] * (2 * random() - 1))),
  );
  const pricesOn = (points: Points): Float64Array => unflooredAt(contract, points, continuationAt(fields, points));
  const near = pricesOn(pointsOf([market.spots, ...neighbours]));
  const probes = region && probePoints(region, market.spots, REGION_PROBES, settings.seed);
  const wide = probes ? [pricesOn(probes), ...laterPrices(problem, fields[0], probes)] : [];
  return { near, wide: Float64Array.from(wide.flatMap((prices) => [...prices])), scale: priceScale(near[0], contract) };
}

/** A field that covers every date must hold its tolerance on later dates too. */
function laterPrices({ contract, market }: Problem, field: Field, probes: Points): Float64Array[] {
  const shares = field.timeAxis ? LATER_DATES : [];
  return shares.map((share) => fieldValues(fieldAtTime(field, share * contract.maturity, market), probes));
}

/** How far two results lie apart. They can cross at the spots by luck, but not at all the neighbours too. */
export function distance(best: ProbedPrices, other: ProbedPrices): Errors {
  const gaps = (ours: Float64Array, theirs: Float64Array): Float64Array =>
    ours.map((price, point) => Math.abs(price - theirs[point]) / Math.max(Math.abs(price), best.scale));
  const near = gaps(best.near, other.near);
  return {
    spots: Math.max(near[0], Math.hypot(...near) / Math.sqrt(near.length)),
    region: Math.max(0, ...gaps(best.wide, other.wide)),
  };
}

/**
 * The error of the last of a ladder's extrapolated results: its distance from the one before. That is a bound if such
 * distances at least halve from rung to rung. Where they, or those of the raw runs, fall more slowly, it is the sum of
 * the geometric series that remains.
 */
export function ladderErrors(
  raw: readonly ProbedPrices[],
  extrapolated: readonly ProbedPrices[],
  ratio: number,
): Errors {
  const [rawSteps, steps] = [raw, extrapolated].map((ladder) =>
    ladder.slice(1).map((reading, k) => distance(reading, ladder[k])),
  );
  // Removing a term that falls by less than half magnifies all other errors, so that even a bound needs a margin.
  const margin = ratio < 2 ? 2 : 1;
  const errorOf = (part: keyof Errors): number => {
    const [rawSizes, sizes] = [rawSteps, steps].map((ladder) => ladder.map((step) => step[part]).reverse());
    const rawDecay = decayOf(rawSizes) * ratio > AS_EXPECTED ? Math.min(SLOWEST_DECAY.raw, decayOf(rawSizes)) : 0;
    const decay = Math.max(rawDecay, Math.min(SLOWEST_DECAY.extrapolated, decayOf(sizes)));
    // A sudden fall is more likely luck than progress. The first distance is from a raw run, and says nothing of that.
    const latest = Math.max(sizes[0], sizes.length > 2 ? sizes[1] / 16 : 0);
    return latest * Math.max(margin, decay / (1 - decay));
  };
  return { spots: errorOf("spots"), region: errorOf("region") };
}

export function addErrors(errors: Errors, more: Errors, factor = 1): Errors {
  return { spots: errors.spots + factor * more.spots, region: errors.region + factor * more.region };
}

export function meets({ spots, region }: Errors, tolerance: number): boolean {
  return spots <= tolerance && region <= tolerance;
}

function decayOf([latest, before = 0]: readonly number[]): number {
  return latest === 0 ? 0 : latest / before;
}
