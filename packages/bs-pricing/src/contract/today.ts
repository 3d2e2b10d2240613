import { type Contract, type DiscountedContract, isAmerican } from "./contract";
import type { ContinuousBarrier, Points, Transition } from "./event";
import type { Trigger } from "./outline";
import { UNCHANGED } from "./schedule";
import { triggeredAt, watchBeyondBarriers } from "./watch";

export interface Prices {
  readonly price: Float64Array;
  /** 1 where the holder should exercise now, else 0. `null` if there is no right to on this date. */
  readonly exercise: Uint8Array | null;
}

/** The contract's value now, from each state's continuation value, and where that is the exercise value. */
export function settle(priced: DiscountedContract, points: Points, continuation: readonly Float64Array[]): Prices {
  const price = valueToday(priced, points, continuation);
  return { price, exercise: exercisedAt(priced.contract, points, price) };
}

/** The contract's value now, from each state's continuation value. */
export function valueToday(
  priced: DiscountedContract,
  points: Points,
  continuation: readonly Float64Array[],
): Float64Array {
  const values = unflooredValueToday(priced, points, continuation);
  if (priced.contract.shape.nonnegative)
    for (let point = 0; point < points.count; point++) values[point] = Math.max(values[point], 0);
  return values;
}

/**
 * Applies today's event or exercise right, and then the barriers, with no floor at zero. Runs are compared by this,
 * since two that both fall below the floor would seem to agree.
 */
export function unflooredValueToday(
  priced: DiscountedContract,
  points: Points,
  continuation: readonly Float64Array[],
): Float64Array {
  const [today, values] = [transitionToday(priced), new Float64Array(points.count)];
  today(points, continuation, 0, values);
  for (const { trigger, value } of continuousTestsOf(priced.contract)) {
    const knocked = new Float64Array(points.count);
    if ("state" in value) today(points, continuation, value.state, knocked);
    else knocked.fill(value.amount);
    for (const point of triggeredAt(trigger, points)) values[point] = knocked[point];
  }
  return values;
}

/** Whether the value at every point is the same whatever the continuation is worth, as after a knock-out. */
export function isDecidedToday(priced: DiscountedContract, points: Points): boolean {
  const { states, size } = priced.contract;
  const pricesWith = (level: number): Float64Array => {
    const continuation = Array.from({ length: states }, () => new Float64Array(points.count).fill(level));
    return valueToday(priced, points, continuation);
  };
  // A power of two, far above any exercise value, so that exercise cannot hide it and sums with it stay comparable.
  const [low, high] = [pricesWith(0), pricesWith(2 ** Math.ceil(Math.log2(1e6 * size)))];
  return low.every((price, point) => Math.abs(price - high[point]) <= 1e-6 * size);
}

/** A state other than 0 counts only through an event today or a continuous barrier. */
export function countsToday(contract: Contract, state: number): boolean {
  if (state === 0 || contract.events[0].time === 0) return true;
  return continuousTestsOf(contract).some(({ value }) => "state" in value && value.state === state);
}

/** What exercise pays at each point. Zero for a contract with no such right. */
export function exerciseValuesOf({ exercise }: Contract, points: Points): Float64Array {
  const values = new Float64Array(points.count);
  exercise?.exerciseValue(points, values);
  return values;
}

/** What the contract pays at maturity at each point, in each state. */
export function lastPaymentsOf({ contract, model }: DiscountedContract, points: Points): Float64Array[] {
  const states = (): Float64Array[] => Array.from({ length: contract.states }, () => new Float64Array(points.count));
  const [transition, nothing, payments] = [
    contract.events[contract.events.length - 1].on([], model),
    states(),
    states(),
  ];
  payments.forEach((out, state) => transition(points, nothing, state, out));
  return payments;
}

/** What may knock state 0 at any moment, and what it is then worth. */
function continuousTestsOf(contract: Contract): { trigger: Trigger; value: ContinuousBarrier["value"] }[] {
  const watch = watchBeyondBarriers(contract);
  if (watch?.becomes[0]) return [{ trigger: watch.trigger, value: watch.becomes[0] }];
  return contract.barriers.map((barrier) => ({ trigger: { barriers: [barrier] }, value: barrier.value }));
}

function transitionToday({ contract, model }: DiscountedContract): Transition {
  const { events, exercise } = contract;
  if (events[0].time === 0) return events[0].on([], model);
  return exercise && isAmerican(contract) ? exercise.on([]) : UNCHANGED;
}

function exercisedAt(contract: Contract, points: Points, prices: Float64Array): Uint8Array | null {
  const times = contract.exercise?.times;
  if (!times || !(times === "always" || times.includes(0) || contract.maturity === 0)) return null;
  const [values, exercised] = [exerciseValuesOf(contract, points), new Uint8Array(points.count)];
  for (let point = 0; point < points.count; point++) {
    if (prices[point] === values[point] && values[point] !== 0) exercised[point] = 1;
  }
  return exercised;
}
