import { certainValues } from "../field/deterministic";
import type { Contract, Points } from "../contract/contract";
import { valueToday } from "../contract/today";
import { fieldValues } from "../field/evaluate";
import type { Moment } from "./snapshot";

export interface Prices {
  readonly price: Float64Array;
  /** 1 where the holder should exercise now, else 0. `null` if there is no right to on this date. */
  readonly exercise: Uint8Array | null;
}

/** The contract's value at each point, with today's exercise, event and walls applied exactly. */
export function pricesAt(moment: Moment, points: Points): Prices {
  return settle(moment.contract, points, heldValues(moment, points));
}

/** Each layer's value of holding on. */
export function heldValues({ contract, market, fields }: Moment, points: Points): Float64Array[] {
  if (fields.length === 0) return certainValues(contract, market, points);
  return fields.map((field, layer) =>
    countsToday(contract, layer) ? fieldValues(field, points) : new Float64Array(points.count),
  );
}

/** A layer other than 0 counts only through an event today or a wall. */
export function countsToday({ events, walls }: Contract, layer: number): boolean {
  return layer === 0 || events[0].time === 0 || walls.length > 0;
}

export function settle(contract: Contract, points: Points, held: readonly Float64Array[]): Prices {
  const times = contract.exercise?.times;
  const mayExercise = times !== undefined && (times === "always" || times.includes(0) || contract.maturity === 0);
  const [price, exercise] = [new Float64Array(points.count), mayExercise ? new Uint8Array(points.count) : null];
  valueToday(contract, points, held, price, exercise ?? undefined);
  return { price, exercise };
}

/** Whether the value at every point is the same whatever holding on is worth, as after a knock-out. */
export function isDecidedToday(contract: Contract, points: Points): boolean {
  const priced = (level: number): Float64Array => {
    const held = Array.from({ length: contract.layers }, () => new Float64Array(points.count).fill(level));
    return settle(contract, points, held).price;
  };
  // A power of two, far above any proceeds, so that exercise cannot hide it and the sums that hold it stay comparable.
  const [low, high] = [priced(0), priced(2 ** Math.ceil(Math.log2(1e6 * contract.size)))];
  return low.every((price, point) => Math.abs(price - high[point]) <= 1e-6 * contract.size);
}
