import { SAME_DATE } from "../../../time/time";
import { cashBetween, growthOf, type Underlying } from "../../underlying";
import { deviationOf, type Frame, frameAt, type Slice } from "./slices";
import { DIVIDEND_A_STEP, DRIFT_A_STEP, FEWEST_STEPS, FULL_STEPS, MOST_STEPS } from "./tuning";

/** One time step, with the frame that holds on average over it. */
export interface Step extends Frame {
  readonly length: number;
}

/** The ends of the steps from one expiry to the next, both included. */
export function stepTimesOf(before: Slice | undefined, slice: Slice, underlying: Underlying): number[] {
  const [from, to, deviation] = [before?.time ?? 0, slice.time, deviationOf(slice)];
  const share = before ? Math.max(1 - (deviationOf(before) / deviation) ** 2, 1 - from / to) : 1;
  const drift = Math.abs(Math.log(growthOf(underlying.carry, from, to))) / deviation;
  const count = Math.min(Math.max(FULL_STEPS * share, drift / DRIFT_A_STEP, FEWEST_STEPS), MOST_STEPS);
  const breaks = [from];
  let unpaid = 0;
  for (const { time, amount } of cashBetween(underlying.cash, from, to)) {
    unpaid += amount;
    if (unpaid < DIVIDEND_A_STEP * slice.forward || time > to - SAME_DATE) continue;
    breaks.push(time);
    unpaid = 0;
  }
  const starts = breaks.flatMap((start, k) => {
    const length = (breaks[k + 1] ?? to) - start;
    const steps = Math.ceil((count * length) / (to - from));
    return Array.from({ length: steps }, (_, step) => start + (length * step) / steps);
  });
  return [...starts, to];
}

export function stepsOver(times: readonly number[], underlying: Underlying): Step[] {
  const { spot, carry, cash } = underlying;
  let { paid } = frameAt(underlying, times[0]);
  return times.slice(1).map((to, k) => {
    const [from, length] = [times[k], to - times[k]];
    let mean = paid;
    for (const { time, amount } of cashBetween(cash, from, to)) {
      const deflated = amount / (spot * growthOf(carry, 0, time));
      mean += (deflated * Math.max(to - time, 0)) / length;
      paid += deflated;
    }
    return { length, scale: spot * growthOf(carry, 0, from + length / 2), paid: mean };
  });
}
