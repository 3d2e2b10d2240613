import { type Model, rateIntervals } from "../model/model";

/** A smaller change moves the exercise boundary so little that it may fall inside a step. */
const LEAST_JUMP = 5e-3;
/** Each jump costs an interval of dates at every level, so a jagged curve gets only its largest. */
const MOST_JUMPS = 4;

/**
 * The times before maturity at which the rate changes sharply. Exercise tends to happen at just such a time, so a step
 * that straddles one has an error which depends on where it falls, and does not extrapolate.
 */
export function sharpRateChanges(model: Model, maturity: number): number[] {
  const intervals = rateIntervals(model, maturity);
  return intervals
    .slice(1)
    .map(([time, to], k) => ({ time, jump: Math.abs(model.rate(time, to) - model.rate(...intervals[k])) }))
    .filter(({ jump }) => jump >= LEAST_JUMP)
    .sort((a, b) => b.jump - a.jump)
    .slice(0, MOST_JUMPS)
    .map(({ time }) => time)
    .sort((a, b) => a - b);
}
