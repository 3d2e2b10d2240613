import { ascending, range } from "../numerics/vectors";
import { pillarsBetween, type RateCurve } from "../problem/curve";
import { datesOf, type Option, type Problem } from "../problem/problem";
import { withMarketDates } from "../problem/volatility";
import type { Step } from "./stepper";

/** The steps back from maturity, one list for each gap between dates. */
export type Schedule = readonly (readonly Step[])[];

/** Time steps over the whole life on the coarsest grid, if no date divides it. */
const STEPS = 6;
/** A pillar within this angle of a date, 2.5e-9 of the gap, is on it. Steps that short would only add rounding error. */
const LEAST_ANGLE = 1e-4;

/** The contract's dates, the ex-dates, and those at which a vol bends or jumps. */
export function gridDates({ model, claim }: Problem<Option>): number[] {
  return withMarketDates(model, datesOf(claim));
}

/**
 * Steps that are shortest next to a date, and that end on each pillar of `curve`, for a mesh of refinement
 * `multiple · base`. The multiple applies alike between any two pillars, which keeps the error smooth. `ends` are
 * the dates.
 */
export function scheduleOf(
  problem: Problem<Option>,
  curve: RateCurve,
  multiple: number,
  base = 1,
  ends = gridDates(problem),
): Schedule {
  const dates = ends.toReversed();
  return dates.slice(1).map((start, gap) => {
    const span = dates[gap] - start;
    const coarsest = Math.max(1, Math.round(STEPS * Math.sqrt(span / problem.claim.maturity)));
    // Steps are even in an angle, which turns from 0 at the later date to π at the earlier one.
    const pillars = pillarsBetween(curve, start, dates[gap]).map((time) => Math.acos((2 * (time - start)) / span - 1));
    const anchors = ascending([0, ...pillars.filter((angle) => Math.sin(angle) > LEAST_ANGLE), Math.PI]);
    const stretches = anchors.slice(1).flatMap((to, k) => {
      const from = anchors[k];
      const count = multiple * Math.max(1, Math.round(base * coarsest * ((to - from) / Math.PI)));
      const left = (step: number): number => (span * (1 + Math.cos(from + ((to - from) * step) / count))) / 2;
      return range(count).map((step) => ({ time: start + left(step + 1), length: left(step) - left(step + 1) }));
    });
    // Two pillars within rounding of each other leave steps of no length.
    return stretches.filter(({ length }) => length > 0).map((step, k) => ({ ...step, damped: k < 2 }));
  });
}
