import { SAME_DATE } from "./age";
import type { Contract, ContractEvent, EarlyExercise, Transition } from "./contract";

/**
 * The contract's events after today, with American exercise offered at each of `exerciseTimes` as well.
 * An American contract's own events already hold the right to exercise.
 */
export function scheduleOf(contract: Contract, exerciseTimes: readonly number[]): ContractEvent[] {
  const { exercise, maturity } = contract;
  const events = contract.events.filter((event) => event.time > 0);
  if (exercise?.times !== "always") return events;
  const transition = exercising(exercise);
  const added = exerciseTimes
    .filter((time) => time > 0 && time < maturity && events.every((event) => Math.abs(event.time - time) >= SAME_DATE))
    .map((time) => ({ time, on: () => transition }));
  return [...events, ...added].sort((a, b) => a.time - b.time);
}

/** The event of one chance to exercise. */
export function exercising({ layer: holder, proceeds }: Pick<EarlyExercise, "layer" | "proceeds">): Transition {
  return (points, after, layer, out) => {
    const held = after[layer];
    if (layer !== holder) return out.set(held.subarray(0, points.count));
    proceeds(points, out);
    for (let point = 0; point < points.count; point++) out[point] = Math.max(out[point], held[point]);
  };
}
