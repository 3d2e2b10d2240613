import { deterministicValues } from "../field/deterministic";
import type { Contract, Points } from "../contract/contract";
import { valueToday } from "../contract/today";
import { fieldValues } from "../field/evaluate";
import type { Snapshot } from "./snapshot";

export interface Prices {
  readonly price: Float64Array;
  /** 1 where the holder should exercise now, else 0. `null` if there is no right to on this date. */
  readonly exercise: Uint8Array | null;
}

/** The contract's value at each point, with today's exercise, event and barriers applied exactly. */
export function pricesAt(snapshot: Snapshot, points: Points): Prices {
  return settle(snapshot.contract, points, continuationValues(snapshot, points));
}

/** Each state's continuation value. */
export function continuationValues({ contract, market, fields }: Snapshot, points: Points): Float64Array[] {
  if (fields.length === 0) return deterministicValues(contract, market, points);
  return fields.map((field, state) =>
    countsToday(contract, state) ? fieldValues(field, points) : new Float64Array(points.count),
  );
}

/** A state other than 0 counts only through an event today or a barrier. */
export function countsToday({ events, barriers }: Contract, state: number): boolean {
  return state === 0 || events[0].time === 0 || barriers.length > 0;
}

export function settle(contract: Contract, points: Points, continuation: readonly Float64Array[]): Prices {
  const times = contract.exercise?.times;
  const mayExercise = times !== undefined && (times === "always" || times.includes(0) || contract.maturity === 0);
  const [price, exercise] = [new Float64Array(points.count), mayExercise ? new Uint8Array(points.count) : null];
  valueToday(contract, points, continuation, price, exercise ?? undefined);
  return { price, exercise };
}

/** Whether the value at every point is the same whatever holding on is worth, as after a knock-out. */
export function isDecidedToday(contract: Contract, points: Points): boolean {
  const priced = (level: number): Float64Array => {
    const continuation = Array.from({ length: contract.states }, () => new Float64Array(points.count).fill(level));
    return settle(contract, points, continuation).price;
  };
  // A power of two, far above any exercise value, so that exercise cannot hide it and the sums that hold it stay comparable.
  const [low, high] = [priced(0), priced(2 ** Math.ceil(Math.log2(1e6 * contract.size)))];
  return low.every((price, point) => Math.abs(price - high[point]) <= 1e-6 * contract.size);
}
