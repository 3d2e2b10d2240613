import type { Reference, ReferenceOptions } from "../types";
import { demand } from "./check";

export type Bounds = Pick<Reference, "lower" | "upper">;

/** What a method is asked for. */
export interface Goal {
  /** The absolute uncertainty wanted, if the price is about this. */
  readonly allowed: (price: number) => number;
  /** Whether bounds this wide answer the caller's question already. The slow methods stop there. */
  readonly settles: (bounds: Bounds) => boolean;
  readonly effort: number;
  readonly seed: number;
}

export function goalOf(size: number, { tolerance = 1e-4, effort = 1, seed = 1 }: ReferenceOptions): Goal {
  demand(tolerance >= 0, `tolerance must be zero or more, not ${tolerance}`);
  demand(effort > 0 && Number.isFinite(effort), `effort must be a positive number, not ${effort}`);
  return { allowed: (price) => tolerance * priceScale(price, size), settles: () => false, effort, seed };
}

/** What a tolerance is relative to. */
export function priceScale(price: number, size: number): number {
  return Math.max(Math.abs(price), 1e-3 * size);
}

export function around(price: number, uncertainty: number, method: string, goal: Goal): Reference {
  const converged = uncertainty <= goal.allowed(price);
  return { price, uncertainty, lower: price - uncertainty, upper: price + uncertainty, method, converged };
}

export function between(lower: number, upper: number, method: string, goal: Goal): Reference {
  const price = Number.isFinite(upper) ? (lower + upper) / 2 : lower;
  return { ...around(price, upper - price, method, goal), lower, upper };
}
