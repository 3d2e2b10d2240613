import { ascending } from "../numerics/vectors";
import { chordGaps, piecewiseCurve, type RateCurve } from "./curve";
import { carryOf, ratePillars, type Model } from "./model";
import type { Problem } from "./problem";

/**
 * The most pillars that get time steps of their own. Eight leave a smooth curve only a small correction, and about
 * double the steps of a grid.
 */
const MAIN_PILLARS = 8;

/** The ascending `dates`, and the pillars that matter most: each in turn is the farthest from the lines so far. */
export function withMainPillars(model: Model, dates: readonly number[]): number[] {
  const curves = [model.rate, ...model.spots.map((_, i) => carryOf(model, i))];
  let times = [...dates];
  for (let count = 0; count < MAIN_PILLARS; count++) {
    const farthest = farthestPillar(curves, times);
    if (!farthest) break;
    times = ascending([...times, farthest.time]);
  }
  return times;
}

/** The most by which the curve's integral departs from the straight lines between the ascending `times`. */
export function interpolationError(curve: RateCurve, times: readonly number[]): number {
  return Math.abs(farthestPillar([curve], times)?.gap ?? 0);
}

/**
 * The problem with the same discount factors and forwards at `times`, which run from today to maturity, and no other
 * pillars. `undefined` if it has no others already.
 */
export function withPillarsAt<Kind extends Problem>(problem: Kind, times: readonly number[]): Kind | undefined {
  const { model } = problem;
  const kept = new Set(times);
  if (ratePillars(model, times[times.length - 1]).every((time) => kept.has(time))) return undefined;
  const coarsen = (curve: RateCurve): RateCurve => {
    if (curve.pillars.length === 0) return curve;
    const forwards = times.slice(1).map((to, k) => curve.average(times[k], to));
    return piecewiseCurve(times.slice(1, -1), forwards);
  };
  return { ...problem, model: { ...model, rate: coarsen(model.rate), dividends: model.dividends.map(coarsen) } };
}

function farthestPillar(
  curves: readonly RateCurve[],
  times: readonly number[],
): { time: number; gap: number } | undefined {
  const gaps = curves.flatMap((curve) => times.slice(1).flatMap((to, k) => chordGaps(curve, times[k], to)));
  return gaps.sort((a, b) => Math.abs(b.gap) - Math.abs(a.gap))[0];
}
