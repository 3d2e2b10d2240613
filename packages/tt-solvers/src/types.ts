import type { TensorTrain, TrainOperator } from "@fullgrid/tt-core";

/** One summand of a right-hand side: `factor · operator · train`. */
export interface Term {
  readonly train: TensorTrain;
  /** @defaultValue the identity */
  readonly operator?: TrainOperator;
  /** @defaultValue 1 */
  readonly factor?: number;
}

/** A train, or a sum of terms. Sweeps project a sum term by term, so it costs no rounding. */
export type RightHandSide = TensorTrain | readonly Term[];

export interface SweepReport {
  /** Sweeps done so far. */
  readonly sweeps: number;
  /** The largest rank of the current solution. */
  readonly maxRank: number;
  /** The largest relative residual of a local system before it was solved: a guide, never a bound. */
  readonly localResidual: number;
  /** The largest relative change that a local solve made to the solution. */
  readonly change: number;
}

export interface SolveOptions {
  /** The first guess. @defaultValue a low-rank copy of the right-hand side */
  readonly start?: TensorTrain;
  /** Bound on ‖b − Ax‖ / ‖b‖. @defaultValue 1e-8 */
  readonly tolerance?: number;
  /** No rank of the solution exceeds this. @defaultValue 256, or for ALS without a start 8 */
  readonly maxRank?: number;
  /** A sweep is one pass over the cores in one direction. @defaultValue 30 */
  readonly maxSweeps?: number;
  /**
   * What a dropped singular value must leave within `tolerance`: the residual, or the solution's norm. `"norm"` is
   * cheaper and keeps lower ranks, and suits time steps. @defaultValue "residual"
   */
  readonly truncation?: "residual" | "norm";
  /** `false` skips the true residual, which can cost more than a sweep, and so never converges. @defaultValue true */
  readonly verify?: boolean;
  /** Seeds the random parts of the first guess and of AMEn's enrichment. @defaultValue 1 */
  readonly seed?: number;
  /** Called after each sweep. Return `false` to stop with the solution so far. */
  readonly onSweep?: (report: SweepReport) => unknown;
  /** Called before each core's solve, of which a sweep has many. It may throw to abandon the solve. */
  readonly onCore?: () => void;
}

export interface AmenOptions extends SolveOptions {
  /** How many directions of the residual each bond gains in a sweep. @defaultValue 4 */
  readonly enrichment?: number;
}

/**
 * Why a solver stopped: the true residual met the tolerance; more sweeps would change nothing, at the rank cap
 * (`maxRank`) or below it (`stalled`); the sweeps ran out; or `onSweep` asked.
 */
export type StopReason = "converged" | "stalled" | "maxRank" | "maxSweeps" | "cancelled";

export interface SolveResult {
  readonly solution: TensorTrain;
  /** Whether `residual` is within the tolerance. */
  readonly converged: boolean;
  /** ‖b − Ax‖ / ‖b‖ over the whole tensor. `null` only with `verify: false`. */
  readonly residual: number | null;
  readonly stopReason: StopReason;
  readonly sweeps: number;
}

/** The signature that ALS, MALS and AMEn share. */
export type LinearSolver = (operator: TrainOperator, rhs: RightHandSide, options?: SolveOptions) => SolveResult;
