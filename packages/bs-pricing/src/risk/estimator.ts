import type { Solved } from "../engines/solve";
import type { Parameter } from "../model/model";

/** The sensitivities to some parameters of one kind, as one run gives them. */
export interface Slopes {
  readonly slopes: readonly number[];
  /** From a finer run: an estimate of the largest error in them, and its own if those cost no more. */
  readonly checkBy: (finer: Solved) => { readonly error: number; readonly slopes?: readonly number[] };
}

/** A way to read sensitivities off a run. `onStep` hears the share done. `pending` are all that may yet be asked of it, or of the next. */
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
      return { error: largestOf(better.map((slope, at) => slope - slopes[at])), slopes: better };
    },
  };
}

export function largestOf(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
