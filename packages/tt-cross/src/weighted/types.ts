import type { TensorTrain } from "@fullgrid/tt-core";
import type { IndexSet, Sample } from "./sample";

/** All entries `outer × mode × inner`: entry (a, i, b) has the place `(a * size + i) * inner.count + b`. */
export interface FibreBlock {
  readonly outer: IndexSet;
  readonly mode: number;
  readonly size: number;
  readonly inner: IndexSet;
  /** The values of the input trains at these entries. */
  readonly inputs: readonly Float64Array[];
}

/** Writes a function's values on a block of whole fibres into `out`. All arrays are reused between calls. */
export type FibreFunction = (block: FibreBlock, out: Float64Array) => void;

/** Where a sweep sampled. Opaque: pass it to another sweep over the same mode sizes. */
export interface WeightedPivots {
  readonly reversed: boolean;
  readonly samples: readonly Sample[];
  readonly ranks: readonly number[];
}

export interface WeightedSweepOptions {
  /** Trains whose values the function needs. */
  readonly inputs?: readonly TensorTrain[];
  /** The share of the weighted norm that each bond may leave out. @defaultValue 1e-8 */
  readonly tolerance?: number;
  /** @defaultValue 64 */
  readonly maxRank?: number;
  /** An earlier sweep's pivots, for this function or a similar one; or the rank to expect. @defaultValue 8 */
  readonly start?: WeightedPivots | number;
  /** The pivots that a sweep from the same `start` chose. Reusing them makes the result smooth in the function. */
  readonly frozen?: WeightedPivots;
  /** @defaultValue 1 */
  readonly seed?: number;
}

export interface WeightedSweep {
  readonly train: TensorTrain;
  readonly pivots: WeightedPivots;
  /** What held a rank below the tolerance's need, if anything. `"pivots"` is mended by another sweep. */
  readonly limit: "none" | "pivots" | "max-rank";
  /** Entries evaluated. */
  readonly calls: number;
}

export interface WeightedCrossOptions {
  /** Bound on `error`. @defaultValue 1e-6 */
  readonly tolerance?: number;
  /** @defaultValue 64 */
  readonly maxRank?: number;
  /** @defaultValue 20 */
  readonly maxSweeps?: number;
  /** Entries drawn afresh after each sweep to measure the error. @defaultValue 2000 */
  readonly samples?: number;
  /** The same seed gives the same result. @defaultValue 1 */
  readonly seed?: number;
}

export interface WeightedCrossResult {
  readonly train: TensorTrain;
  readonly converged: boolean;
  readonly stop: "converged" | "all-zero" | "max-rank" | "max-sweeps";
  /** The weighted norm of the error over that of the function, on entries that no sweep was fitted to. */
  readonly error: number;
  /** Entries computed, checks included. */
  readonly calls: number;
  readonly sweeps: number;
  /** A start for `weightedSweep`. */
  readonly pivots: WeightedPivots;
}
