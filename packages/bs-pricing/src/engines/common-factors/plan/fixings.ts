import { countUpTo } from "../../../numerics/interpolation";
import type { Task } from "../task/task";
import { FIXINGS } from "../tuning";

/** −ζ(½)/√(2π). Tests δ apart act as a continuous one, this many times σ√δ further out (Broadie, Glasserman and Kou 1997). */
export const OVERSHOOT = 0.5825971579390107;

/**
 * A value that jumps at the trigger on the last test sees the paths as if the watch had lasted a quarter of a gap longer
 * than it did. A last test that is this many σ√δ further out takes that quarter back.
 */
export const LAST_TEST = 0.195;

/**
 * A shifted barrier slightly undervalues the paths beside it, on the date where it takes over from single tests. A test
 * that is this many σ√δ further out on that date makes up for it.
 */
export const HANDOVER = 0.1;

/** The weight of the long gaps, from a simulation of Brownian extremes between uneven tests. It holds to 0.2%. */
const UNEVEN = 0.54;

/** A stretch in which the fixings are taken as one continuous watch. The fixing at its start is not among them. */
export interface Window {
  readonly from: number;
  readonly to: number;
  /** The mean time between its fixings. */
  readonly gap: number;
}

/** A watch's fixings: those that are tested one by one, and stretches that are taken as continuous. */
export interface Fixings {
  readonly windows: readonly Window[];
  readonly singles: readonly number[];
}

/** `accuracy` is the error allowed, as a share of the contract's size. */
export function fixingsOf(task: Task, level: number, accuracy: number): Fixings {
  const { outline, contract, volsToTrigger, model, assets } = task;
  const times = outline.watch?.times ?? [];
  if (times === "continuous") return { windows: [{ from: 0, to: contract.maturity, gap: 0 }], singles: [] };
  const share = Math.min(((FIXINGS.ofTolerance * accuracy) / FIXINGS.bias) ** (2 / 3), 1 / FIXINGS.leastInLife);
  const exact = FIXINGS.exact * 2 ** level;
  return sorted(
    times.filter((time) => time > 0),
    share * contract.maturity,
    (gap) => (volsToTrigger > FIXINGS.near * Math.sqrt(exact * gap) ? 0 : exact),
    (from, to) => assets.some((asset) => model.cashDividends(asset, from, to).length > 0),
  );
}

/** A bound on the error of taking fixings as continuous, which no level lowers. */
export function biasOf({ contract }: Task, { windows }: Fixings): number {
  const gap = windows.reduce((longest, window) => Math.max(longest, window.gap), 0);
  return FIXINGS.bias * contract.size * (gap / contract.maturity) ** 1.5;
}

/**
 * The shift of the barrier is right only for paths that have spread over several gaps, so `exact` says how many fixings
 * must come first, given their mean gap. Nor is it right for a last fixing that a dividend has just brought paths to.
 */
function sorted(
  times: readonly number[],
  longestMeanGap: number,
  exact: (gap: number) => number,
  paysBetween: (from: number, to: number) => boolean,
): Fixings {
  const [windows, singles]: [Window[], number[]] = [[], []];
  for (let first = 0, end = 1; first < times.length; first = end++) {
    while (end < times.length && times[end] - times[end - 1] <= FIXINGS.longestGap * longestMeanGap) end++;
    const gap = (times[end - 1] - times[first]) / (end - 1 - first);
    const count = exact(gap);
    const startsToday = count === 0 && times[first] <= FIXINGS.longestGap * gap;
    const start = startsToday ? first - 1 : Math.max(first, countUpTo(times, (count - 0.5) * gap));
    const isWindow = gap <= longestMeanGap && end - start > FIXINGS.fewest;
    singles.push(...times.slice(first, isWindow ? start + 1 : end));
    if (!isWindow) continue;
    const last = end - (paysBetween(times[end - 2], times[end - 1]) ? 2 : 1);
    windows.push({ from: startsToday ? 0 : times[start], to: times[last], gap });
    singles.push(...times.slice(last + 1, end));
  }
  return { windows, singles };
}

/** The root of the even gap that would act as the fixings about a step do. Long gaps count for more than their time. */
export function rootGapOver(times: readonly number[], window: Window, from: number, to: number): number {
  const placeOf = (time: number): number => Math.max(countUpTo(times, time) - 1, 0);
  const [start, end] = [placeOf(window.from), placeOf(window.to)];
  const count = Math.min(placeOf(to) - placeOf(from) + 2 * FIXINGS.around, end - start);
  const first = Math.min(Math.max(placeOf(from) - FIXINGS.around, start), end - count);
  let [gaps, length, moment] = [0, 0, 0];
  for (let at = 0; at < count; at++) {
    // Weights that taper to nothing make the mean the same whichever weekday it starts on.
    const [weight, gap] = [Math.sin((Math.PI * (at + 0.5)) / count) ** 2, times[first + at + 1] - times[first + at]];
    gaps += weight;
    length += weight * gap;
    moment += weight * gap ** 1.5;
  }
  return (UNEVEN * moment) / length + (1 - UNEVEN) * Math.sqrt(length / gaps);
}
