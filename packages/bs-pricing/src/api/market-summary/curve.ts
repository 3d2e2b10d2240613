import { type Curve, forwardCurveOf } from "../../market/curves/curve";
import { memoized } from "../../numerics/memoize";
import { meanOver } from "../../numerics/step-function";
import { SAME_DATE } from "../../time/time";
import { type Dated, Timeline } from "../../time/timeline";
import type { CurvePoint, DatedTime } from "./summary";

export type WithDate = (time: number) => DatedTime;

/** Gives times their dates. It remembers them, since thousands of assets share a few and the calendar is slow. */
export function datesIn({ date }: Dated): WithDate {
  const timeline = new Timeline({ date });
  return memoized((time: number) => {
    const day = timeline.dateOf(time);
    return day === undefined ? { time } : { time, date: day };
  });
}

/** Ascending, after today, and one for each date. */
export function distinctTimes(times: readonly number[]): number[] {
  const sorted = times.filter((time) => time > SAME_DATE).sort((a, b) => a - b);
  return sorted.filter((time, k) => k === 0 || time - sorted[k - 1] > SAME_DATE);
}

export function pillarsOf(rate: number | Curve): readonly number[] {
  return typeof rate === "number" ? [] : rate.times;
}

export function curvePoints(rate: number | Curve, times: readonly number[], withDate: WithDate): CurvePoint[] {
  const forwardRate = forwardCurveOf(rate);
  return times.map((time, k) => {
    const zeroRate = meanOver(forwardRate, 0, time);
    return {
      ...withDate(time),
      zeroRate,
      discountFactor: Math.exp(-zeroRate * time),
      forwardRate: meanOver(forwardRate, times[k - 1] ?? 0, time),
    };
  });
}

export function flatOrPoints(rate: number | Curve, withDate: WithDate): number | CurvePoint[] {
  return typeof rate === "number" ? rate : curvePoints(rate, rate.times, withDate);
}
