import { countUpTo } from "../../../numerics/interpolation";
import { FIXINGS } from "../tuning";

/** −ζ(½)/√(2π). Tests δ apart act as a continuous one, this many times σ√δ further out (Broadie, Glasserman and Kou 1997). */
export const OVERSHOOT = 0.5825971579390107;

/** A stretch in which the fixings are taken as one continuous watch. The fixing at its start is not among them. */
export interface Window {
  readonly from: number;
  readonly to: number;
}

/**
 * Sorts fixings into windows and those that are tested one by one. The shift of the barrier is right only for paths
 * that have spread over several gaps, so `exact` says how many fixings must come first, given their mean gap.
 */
export function sortFixings(
  times: readonly number[],
  longestMeanGap: number,
  exact: (gap: number) => number,
): { windows: Window[]; singles: number[] } {
  const [windows, singles]: [Window[], number[]] = [[], []];
  for (let first = 0, end = 1; first < times.length; first = end++) {
    while (end < times.length && times[end] - times[end - 1] <= FIXINGS.longestGap * longestMeanGap) end++;
    const gap = (times[end - 1] - times[first]) / (end - 1 - first);
    const count = exact(gap);
    const startsToday = count === 0 && times[first] <= FIXINGS.longestGap * gap;
    const start = startsToday ? first - 1 : Math.max(first, countUpTo(times, (count - 0.5) * gap));
    const isWindow = gap <= longestMeanGap && end - start > FIXINGS.fewest;
    singles.push(...times.slice(first, isWindow ? start + 1 : end));
    if (isWindow) windows.push({ from: startsToday ? 0 : times[start], to: times[end - 1] });
  }
  return { windows, singles };
}

/** The root of the even gap that would act as the fixings about a step do. Long gaps count for more than their time. */
export function rootGapOver(times: readonly number[], window: Window, from: number, to: number): number {
  const first = Math.max(countUpTo(times, window.from) - 1, countUpTo(times, from) - FIXINGS.around, 0);
  const last = Math.min(countUpTo(times, window.to), countUpTo(times, to) + FIXINGS.around) - 1;
  let sum = 0;
  for (let at = first; at < last; at++) sum += (times[at + 1] - times[at]) ** 1.5;
  return sum / (times[last] - times[first]);
}
