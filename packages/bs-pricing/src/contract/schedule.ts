import { countUpTo } from "../numerics/interpolation";
import { SAME_DATE } from "../time/time";
import { type Contract, isAmerican } from "./contract";
import type { ContractEvent, Transition } from "./event";

/** The transition of a date on which nothing happens. */
export const UNCHANGED: Transition = (points, after, state, out) => out.set(after[state].subarray(0, points.count));

/**
 * The contract's events after today, with American exercise offered at each of `exerciseTimes` as well, and an empty
 * event at each of `stops`. An American contract's own events already hold the right to exercise.
 */
export function scheduleOf(
  contract: Contract,
  exerciseTimes: readonly number[],
  stops: readonly number[] = [],
): ContractEvent[] {
  const { exercise, maturity } = contract;
  const events = contract.events.filter((event) => event.time > 0);
  const offered = exercise && isAmerican(contract) ? merged(events, exerciseTimes, exercise.on, maturity) : events;
  return merged(offered, stops, () => UNCHANGED, maturity);
}

/** The events, and one more at each of the times that has none. */
function merged(
  events: readonly ContractEvent[],
  times: readonly number[],
  on: ContractEvent["on"],
  maturity: number,
): ContractEvent[] {
  const taken = events.map((event) => event.time);
  const isFree = (time: number): boolean => !(taken[countUpTo(taken, time - SAME_DATE)] < time + SAME_DATE);
  const added = times.filter((time) => time > 0 && time < maturity && isFree(time)).map((time) => ({ time, on }));
  return [...events, ...added].sort((a, b) => a.time - b.time);
}
