import type { Barrier } from "@fullgrid/references";
import { listOf } from "../random-draws";
import type { Problem } from "./problem";

export interface GridDate {
  readonly time: number;
  readonly exercisable: boolean;
  readonly barriers: readonly Barrier[];
}

/** −ζ(½) / √(2π): tests on dates act as if the barrier were this many deviations of a step farther away. */
const OVERSHOOT = 0.5825971579390107;

/** Whether exercise or a barrier applies at all times, and dates can only approximate it. */
export function isContinuous({ rights }: Problem): boolean {
  return rights.exercise === "american" || (rights.barriers ?? []).some(({ monitoringTimes }) => !monitoringTimes);
}

/** The contract's own dates, with each gap cut into a multiple of `parts` steps. */
export function datesOf(problem: Problem, parts: number): GridDate[] {
  const { rights, note, assets } = problem;
  const { maturity, exercise, exerciseTimes = [], barriers = [] } = rights;
  const listed = [exerciseTimes, note?.observationTimes ?? [], ...barriers.map((each) => each.monitoringTimes ?? [])];
  const own = [...new Set([maturity, ...listed.flat()])].sort((a, b) => a - b);
  const times = !isContinuous(problem)
    ? own
    : own.flatMap((end, n) => {
        const start = own[n - 1] ?? 0;
        const count = parts * Math.max(1, Math.round(((end - start) / maturity) * own.length));
        // Steps start short, because today's spots may be close to a barrier or to exercise.
        const share = (s: number): number => (n === 0 ? s * s * (2 - s) : s);
        return [...listOf(count - 1, (k) => start + (end - start) * share((k + 1) / count)), end];
      });
  return times.map((time, n) => ({
    time,
    exercisable: exercise === "american" || time === maturity || exerciseTimes.includes(time),
    barriers: barriers.flatMap((barrier) => {
      if (barrier.monitoringTimes) return barrier.monitoringTimes.includes(time) ? [barrier] : [];
      // The continuity correction of Broadie, Glasserman and Kou (1997).
      const shift = OVERSHOOT * Math.hypot(...assets[barrier.asset].loadings) * Math.sqrt(time - (times[n - 1] ?? 0));
      return [{ ...barrier, level: barrier.level * Math.exp(barrier.direction === "down" ? shift : -shift) }];
    }),
  }));
}
