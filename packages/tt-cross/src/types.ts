import type { TensorTrain } from "@fullgrid/tt-core";

/** One value for each point asked about. */
export type Values = ArrayLike<number>;

/** A tensor given by its entries. Index `k` of point `p` is `indices[p * sizes.length + k]`. */
export type BlackBox = (indices: Int32Array, count: number) => Values;

/** A black box that may answer later. It is never called while an earlier call is pending. */
export type AsyncBlackBox = (indices: Int32Array, count: number) => Values | PromiseLike<Values>;

/** Why a run ended. */
export type StopReason =
  /** Every check met the tolerance. */
  | "converged"
  /** The error stopped falling with a rank at `maxRank`. */
  | "max-rank"
  /** The error stopped falling though ranks were free to grow: the tolerance is below the roundoff. */
  | "stalled"
  /** Every value seen was zero. The train is zero; give `pivots` if the function is not. */
  | "all-zero"
  | "max-sweeps"
  | "max-calls"
  | "max-seconds"
  | "aborted";

/** Limits on the work. A run that meets one returns its best train. */
export interface Budget {
  /** A sweep is one pass over the modes, in one direction. @defaultValue 200 */
  readonly sweeps?: number;
  /** Entries computed, checks included. Never exceeded. @defaultValue Infinity */
  readonly calls?: number;
  /** Looked at between batches. @defaultValue Infinity */
  readonly seconds?: number;
}

/** How hard a run looks for its own errors. */
export interface Check {
  /** Random entries held out to measure the error. A tensor of up to twice as many is checked whole. @defaultValue 1000 */
  readonly samples?: number;
  /**
   * Searches for the largest error or for the tail of a missed peak, which must all fail before the run
   * converges. Each adds half of `samples` further entries to start from, or two to six times `samples` for a function
   * with peaks, a plateau or a jump. With 0, the held-out entries and a few probes alone decide.
   * @defaultValue 8
   */
  readonly searches?: number;
}

export interface CrossErrors {
  /** The root mean square error on held-out entries, relative to that of the function. Infinite before any sweep. */
  readonly error: number;
  /**
   * The error in the maximum norm, max |f − train| / max |f|, over the entries that were checked. Unless those were all
   * of them, the true figure can be higher.
   */
  readonly maxError: number;
}

export interface CrossProgress extends CrossErrors {
  readonly sweeps: number;
  readonly calls: number;
  readonly maxRank: number;
}

export interface CrossOptions {
  /**
   * Bounds the error of any checked entry, relative to the largest |f| (`maxError`), and the root mean square error,
   * relative to that of f (`error`). It does not bound an entry's error relative to its own size.
   * @defaultValue 1e-8
   */
  readonly tolerance?: number;
  /** @defaultValue 128 */
  readonly maxRank?: number;
  /**
   * `"greedy"` keeps its pivots and adds those of largest residual, which needs the fewest calls. `"maxvol"` chooses
   * them afresh from the singular vectors, which needs the fewest sweeps and does best at a rank cap.
   * @defaultValue `"greedy"` for a black box, `"maxvol"` for trains
   */
  readonly pivoting?: "greedy" | "maxvol";
  /** Entries known to matter, such as the place of a narrow peak. The run starts from them and checks them. */
  readonly pivots?: readonly ArrayLike<number>[];
  /** The result for a similar function, or a train that is like this one, on the same sizes. */
  readonly warmStart?: Pick<CrossResult, "skeleton"> | TensorTrain;
  readonly budget?: Budget;
  readonly check?: Check;
  /** The same seed gives the same result. @defaultValue 1 */
  readonly seed?: number;
  /** Called after every sweep. */
  readonly onProgress?: (progress: CrossProgress) => void;
  /** Ends the run with its best train and the reason `"aborted"`. */
  readonly signal?: AbortSignal;
}

/** The pivots of a train, as plain data. */
export interface Skeleton {
  readonly sizes: readonly number[];
  /** The end of the train from which the pivots count. */
  readonly side: "first" | "last";
  /** `pivots[k]` lists multi-indices of the `k` modes at that end, outermost first. */
  readonly pivots: readonly (readonly (readonly number[])[])[];
}

export interface CrossResult extends CrossErrors {
  /** Not rounded: its ranks may be a little above the least that would do. */
  readonly train: TensorTrain;
  readonly converged: boolean;
  readonly stop: StopReason;
  /** The largest |f| seen. `maxError` times this is the largest absolute error found. */
  readonly largestValue: number;
  /** Entries computed, checks included. An entry served from the cache does not count. */
  readonly calls: number;
  readonly sweeps: number;
  /** What a warm start reads. */
  readonly skeleton: Skeleton;
}
