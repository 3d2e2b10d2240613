import type { TensorTrain } from "@fullgrid/tt-core";
import type { BlackBoxOptions } from "../sources/black-box";
import type { CrossErrors, StopReason, Values } from "../types";

/** One `[lower, upper]` for each variable. */
export type Box = readonly (readonly [number, number])[];

/** A real function. Coordinate `k` of point `p` is `points[p * box.length + k]`. No point lies on a face of the box. */
export type BoxFunction = (points: Float64Array, count: number) => Values;

export type AsyncBoxFunction = (points: Float64Array, count: number) => Values | PromiseLike<Values>;

export interface BoxOptions extends Omit<BlackBoxOptions, "pivots" | "warmStart" | "cache"> {
  /** Fixes the nodes of every axis, or of each. @defaultValue from 15 to 1023, as each axis needs */
  readonly nodes?: number | readonly number[];
  /** Points known to matter, by their coordinates. */
  readonly pivots?: readonly ArrayLike<number>[];
}

/** A function on a box as a polynomial in train form. Its errors are measured between the nodes. */
export interface Approximation extends CrossErrors {
  /** @throws RangeError outside the box: nothing is extrapolated. */
  readonly evaluate: (point: ArrayLike<number>) => number;
  /** The values at point-major coordinates. Much faster than one `evaluate` after another. */
  readonly evaluateMany: (points: ArrayLike<number>) => Float64Array;
  /** The integral over the box. */
  readonly integral: number;
  /** An estimate of the integral's absolute error that lets no errors cancel. Only a guide unless `converged`. */
  readonly integralError: number;
  readonly converged: boolean;
  /** `"unresolved"`: an axis needs more nodes than it may have, as at a kink or a jump. */
  readonly stop: StopReason | "unresolved";
  /** The largest |f| seen. `maxError` times this is the largest absolute error found. */
  readonly largestValue: number;
  /** The values at the nodes. */
  readonly train: TensorTrain;
  /** The nodes of each axis. */
  readonly nodes: readonly Float64Array[];
  readonly calls: number;
  readonly sweeps: number;
}
