import { SAME_DATE } from "../products/age";
import type { Contract, ContractEvent } from "./contract";

/**
 * The contract's events after today, with American exercise offered at each of `exerciseTimes` as well.
 * An American contract's own events already hold the right to exercise.
 */
export function scheduleOf(contract: Contract, exerciseTimes: readonly number[]): ContractEvent[] {
  const { exercise, maturity } = contract;
  const events = contract.events.filter((event) => event.time > 0);
  if (exercise?.times !== "always") return events;
  const added = exerciseTimes
    .filter((time) => time > 0 && time < maturity && events.every((event) => Math.abs(event.time - time) >= SAME_DATE))
    .map((time) => ({ time, on: exercise.on }));
  return [...events, ...added].sort((a, b) => a.time - b.time);
}
