import type { Solved } from "../engines/solve";
import type { Continuation } from "../field/exercise/layer";
import type { Parameter } from "../model/model";
import { largestSize } from "../numerics/vectors";

/** The sensitivities to some parameters of one kind, as one run gives them. */
export interface Slopes {
  /** NaN for those that the budget left no time for. */
  readonly slopes: readonly number[];
  /** An error in them that a finer run would share, as from a kink in a parameter. */
  readonly bias?: number;
  /** From a finer run: an estimate of the largest error in them, and its own if those cost no more. It may throw `OutOfTime`. */
  readonly checkBy: (finer: Solved) => { readonly error: number; readonly slopes?: readonly number[] };
}

/**
 * A way to read sensitivities off a run. `onStep` hears the share done. `pending` are all that may yet be asked of it, or
 * of the next. It may throw `OutOfTime`.
 */
export type SensitivityEstimator = (
  run: Solved,
  parameters: readonly Parameter[],
  onStep: (fraction: number) => void,
  pending: readonly Parameter[],
) => Slopes;

/** Slopes that any run gives at little cost, and that are checked by a finer run's. */
export function comparedSlopes(run: Solved, slopesOf: (run: Solved) => readonly number[]): Slopes {
  const slopes = slopesOf(run);
  return {
    slopes,
    checkBy(finer) {
      const better = slopesOf(finer);
      return { error: largestSize(better.map((slope, at) => slope - slopes[at])), slopes: better };
    },
  };
}

/** A run as a query reads it. */
export function continuationOf({ problem: { contract, model, settings }, fields }: Solved): Continuation {
  return { contract, model, fields, tolerance: settings.tolerance };
}
