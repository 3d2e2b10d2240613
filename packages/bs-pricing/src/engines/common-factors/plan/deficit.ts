import { countUpTo } from "../../../numerics/interpolation";
import { OVERSHOOT, type Window } from "./fixings";

/** The fixings that are followed, and the cells to the root of their mean gap. Each leaves about 3% of the deficit. */
const FIXINGS = 30;
const CELLS = 8;
/** In deviations: the mass beyond is 3e-5. */
const REACH = 4;
/** Gaps that differ by less than this share are even. */
const EVEN = 0.01;

/**
 * By how much fewer paths lie beside a barrier after a window's last fixing than beside its shifted, continuous stand-in,
 * for a density of unit slope and a unit vol. Even fixings δ apart give δ/8. After a weekend
 * it depends on the weekday, so the density is followed through the last fixings.
 */
export function deficitAt(times: readonly number[], window: Window, rootGap: number): number {
  const last = countUpTo(times, window.to) - 1;
  const first = Math.max(countUpTo(times, window.from) - 1, last - FIXINGS, 0);
  const gaps = times.slice(first + 1, last + 1).map((time, at) => (time - times[first + at]) / rootGap ** 2);
  if (gaps.every((gap) => Math.abs(gap - 1) < EVEN)) return rootGap ** 2 / 8;

  // The density's excess over the straight line, which is all of the line beyond the barrier.
  let excess = new Float64Array(Math.ceil(REACH * CELLS * Math.sqrt(gaps.reduce((sum, gap) => sum + gap))));
  for (const gap of gaps) {
    const [before, half] = [excess, Math.ceil((REACH + 1) * CELLS * Math.sqrt(gap))];
    const kernel = Array.from({ length: 2 * half + 1 }, (_, at) => Math.exp(-(((at - half) / CELLS) ** 2) / (2 * gap)));
    const total = kernel.reduce((sum, weight) => sum + weight);
    excess = before.map((_, cell) => {
      let sum = 0;
      for (let from = cell - half; from <= Math.min(cell + half, before.length - 1); from++) {
        sum += kernel[from - cell + half] * (from < 0 ? -(from + 0.5) / CELLS - OVERSHOOT : before[from]);
      }
      return sum / total;
    });
  }
  return rootGap ** 2 * (OVERSHOOT ** 2 / 2 - excess.reduce((sum, own) => sum + own) / CELLS);
}
