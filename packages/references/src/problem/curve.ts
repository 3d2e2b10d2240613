import { ascending, range } from "../numerics/vectors";
import type { Curve } from "../types";

/** A continuously compounded forward rate, or yield, that is constant between its pillars. */
export interface RateCurve {
  /** The times at which the forward rate changes, ascending. A flat curve has none. */
  readonly pillars: readonly number[];
  /** The mean forward rate between two times, or the one just after them if they are equal. */
  readonly average: (from: number, to: number) => number;
}

/** A pillar that bends ln(discount factor) by less than this is rounding error, as in a flat curve with many. */
const LEAST_BEND = 1e-14;

export function flatCurve(rate: number): RateCurve {
  return { pillars: [], average: () => rate };
}

export function rateCurveOf(rate: number | Curve): RateCurve {
  if (typeof rate === "number") return flatCurve(rate);
  const times = [0, ...rate.times];
  const integrals = [
    0,
    ...(rate.zeroRates
      ? rate.zeroRates.map((zeroRate, k) => zeroRate * rate.times[k])
      : rate.discountFactors.map((factor) => -Math.log(factor))),
  ];
  const forward = (from: number, to: number): number => (integrals[to] - integrals[from]) / (times[to] - times[from]);
  const last = times.length - 1;
  const starts = [0];
  for (let k = 1; k < last; k++) {
    const start = starts[starts.length - 1];
    const bend = (forward(start, k) - forward(k, k + 1)) * (times[k + 1] - times[k]);
    if (Math.abs(bend) > LEAST_BEND) starts.push(k);
  }
  return piecewiseCurve(
    starts.slice(1).map((k) => times[k]),
    starts.map((start, piece) => forward(start, starts[piece + 1] ?? last)),
  );
}

/** `forwards[k]` applies up to `pillars[k]`, and the last of them, which has no pillar, for ever. */
export function piecewiseCurve(pillars: readonly number[], forwards: readonly number[]): RateCurve {
  const integrals: number[] = [];
  for (const k of range(pillars.length))
    integrals.push((integrals[k - 1] ?? 0) + forwards[k] * (pillars[k] - (pillars[k - 1] ?? 0)));
  return {
    pillars,
    average: (from, to) => {
      const first = countUpTo(pillars, from);
      if (first === pillars.length || to <= pillars[first]) return forwards[first];
      const last = countUpTo(pillars, to);
      const ends = forwards[first] * (pillars[first] - from) + forwards[last] * (to - pillars[last - 1]);
      return (ends + (integrals[last - 1] - integrals[first])) / (to - from);
    },
  };
}

/** first + factor × second. */
export function combinedCurve(first: RateCurve, factor: number, second: RateCurve): RateCurve {
  const pillars = ascending([...first.pillars, ...second.pillars]);
  const forwards = [0, ...pillars].map((time) => first.average(time, time) + factor * second.average(time, time));
  return piecewiseCurve(pillars, forwards);
}

/** The pillars strictly between two times. */
export function pillarsBetween({ pillars }: RateCurve, from: number, to: number): number[] {
  return pillars.slice(countUpTo(pillars, from), countUpTo(pillars, to)).filter((time) => time < to);
}

/** Each forward rate that applies between today and the given time. */
export function forwardRatesUntil(curve: RateCurve, end: number): number[] {
  return [0, ...pillarsBetween(curve, 0, end)].map((time) => curve.average(time, time));
}

/** At each pillar between two times, how far the rate's integral is above the straight line that joins them. */
export function chordGaps(curve: RateCurve, from: number, to: number): { time: number; gap: number }[] {
  const slope = curve.average(from, to);
  return pillarsBetween(curve, from, to).map((time) => ({
    time,
    gap: (curve.average(from, time) - slope) * (time - from),
  }));
}

/** How many of the ascending `times` are at or before `time`. */
export function countUpTo(times: readonly number[], time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}
