import type { Contract } from "../contract/contract";
import type { Market } from "../market/market";
import type { Field } from "../field/field";

export type EngineName = "principal-axes" | "time-stepping" | "space-time";

/** Validated solver settings. What is absent, the engine chooses. */
export interface Settings {
  readonly tolerance: number;
  /** Seconds after which the engine returns its best result. */
  readonly budget: number;
  readonly seed: number;
  readonly bits?: number;
  readonly timeSteps?: number;
  readonly maxRank?: number;
  /** The faces of the box, for the paper's solvers. */
  readonly boundary?: "accurate" | "paper" | "neumann";
  /** The scheme in time, for the paper's solvers. */
  readonly scheme?: "second-order" | "backward-euler";
  /** A fixed box of spots for the paper's solvers, one `[lowest, highest]` an asset. */
  readonly domain?: readonly (readonly [number, number])[];
}

/** A box of spots. */
export interface Region {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export interface Progress {
  /** A few words on the work in hand. */
  readonly stage: string;
  /** The share of that stage that is done, from 0 to 1. */
  readonly fraction: number;
}

export interface Problem {
  readonly market: Market;
  readonly contract: Contract;
  readonly settings: Settings;
  /** Where the tolerance must hold. Absent if it need hold only at the spots. */
  readonly region?: Region;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Solution {
  /**
   * Today's continuation value, one field a state. It comes before today's exercise right, today's event and the
   * barriers: queries apply those exactly. Empty if nothing is random, so that queries follow the forwards instead.
   */
  readonly fields: readonly Field[];
  /** Absolute, at the spots. `null` only where `bits` fixes the grid. */
  readonly errorEstimate: number | null;
  /** The largest error over the region, as a share of what the tolerance is relative to. `null` without an estimate. */
  readonly regionError: number | null;
  readonly converged: boolean;
  /** The largest rank that the final run worked with. */
  readonly maxRank: number;
  readonly warnings: readonly string[];
  /** Counts and timings that describe the final run, such as `timeSteps`. */
  readonly details: Readonly<Record<string, number>>;
  /**
   * Repeats the final run for a market with slightly other vols, rates or correlations, with its grid, dates and
   * ranks frozen, so that differences between such runs are smooth.
   */
  readonly rerun: (market: Market) => readonly Field[];
}

export interface Engine {
  readonly name: EngineName;
  /** What this engine cannot do that the problem needs, such as "early exercise"; `undefined` if it can do all. */
  readonly lacks: (problem: Problem) => string | undefined;
  readonly solve: (problem: Problem) => Solution;
}

/** What the tolerance is relative to: the price, or 0.1% of the contract's size if that is larger. */
export function priceScale(price: number, contract: Contract): number {
  return Math.max(Math.abs(price), 1e-3 * contract.size);
}
