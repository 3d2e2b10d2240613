import type { Market } from "../market/market";
import type { Contract, Points, ContinuousBarrier } from "../contract/contract";
import { scheduleOf } from "../contract/schedule";
import { touches } from "../contract/today";

// The best of this many evenly spaced dates is within about (rT / 4096)² of the best of all dates.
const EXERCISE_DATES = 4096;

/** Every state's continuation value when nothing is random: each spot follows its forward, and the events are exact. */
export function deterministicValues(contract: Contract, market: Market, points: Points): Float64Array[] {
  const states = (): Float64Array[] => Array.from({ length: contract.states }, () => new Float64Array(points.count));
  const dates = Array.from({ length: EXERCISE_DATES }, (_, date) => (contract.maturity * date) / EXERCISE_DATES);
  const schedule = scheduleOf(contract, dates);
  const forwards = { count: points.count, spots: points.spots.map(() => new Float64Array(points.count)) };
  let [continuation, before] = [states(), states()];
  for (let date = schedule.length - 1; date >= 0; date--) {
    const [{ time, on }, earlier] = [schedule[date], schedule[date - 1]?.time ?? 0];
    forwards.spots.forEach((column, asset) => {
      const growth = Math.exp((market.rate - market.dividends[asset]) * time);
      for (let point = 0; point < points.count; point++) column[point] = points.spots[asset][point] * growth;
    });
    const [transition, discount] = [on([]), Math.exp(-market.rate * (time - earlier))];
    before.forEach((values, state) => {
      transition(forwards, continuation, state, values);
      for (let point = 0; point < points.count; point++) values[point] *= discount;
    });
    if (contract.barriers.length > 0) knock(contract.barriers, market, forwards, time - earlier, before);
    [continuation, before] = [before, continuation];
  }
  return continuation;
}

/** Replaces state 0 wherever the path to `forwards` met a barrier in the last `span` years. */
function knock(
  barriers: readonly ContinuousBarrier[],
  market: Market,
  forwards: Points,
  span: number,
  values: Float64Array[],
): void {
  for (let point = 0; point < forwards.count; point++) {
    let first = Infinity;
    for (const barrier of barriers) {
      const forward = forwards.spots[barrier.asset][point];
      if (!touches(barrier, forward)) continue;
      const ago = Math.log(forward / barrier.level) / (market.rate - market.dividends[barrier.asset]);
      const wait = ago >= 0 && ago < span ? span - ago : 0;
      if (wait >= first) continue;
      first = wait;
      values[0][point] =
        "state" in barrier.value
          ? values[barrier.value.state][point]
          : barrier.value.amount * Math.exp(-market.rate * wait);
    }
  }
}
