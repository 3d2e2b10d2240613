import { meanOver, type StepFunction } from "../numerics/step-function";
import { SAME_DATE } from "../time/time";
import type { CashDividend } from "./dividends/dividends";

/** All that sets one asset's forwards, in its own currency. */
export interface Underlying {
  readonly spot: number;
  /** The rate of its currency, less its yield. */
  readonly carry: StepFunction;
  readonly cash: readonly CashDividend[];
}

/** The forward for `to`, over the spot at `from`, where no cash is paid between. */
export function growthOf(carry: StepFunction, from: number, to: number): number {
  return Math.exp(meanOver(carry, from, to) * (to - from));
}

/** The dividends that go ex after one time, up to and including another. */
export function cashBetween(cash: readonly CashDividend[], from: number, to: number): CashDividend[] {
  return cash.filter(({ time }) => time > from + SAME_DATE && time <= to + SAME_DATE);
}

/** What the dividends between two times take from the forward, as an amount at the first. */
export function presentValueOf({ carry, cash }: Omit<Underlying, "spot">, from: number, to: number): number {
  return cashBetween(cash, from, to).reduce((sum, { time, amount }) => sum + amount / growthOf(carry, from, time), 0);
}

/** Where the spot gets to if nothing is random. That is its forward, unless a dividend may exceed the spot. */
export function forwardOf(underlying: Underlying, time: number): number {
  return Math.max(underlying.spot - presentValueOf(underlying, 0, time), 0) * growthOf(underlying.carry, 0, time);
}
