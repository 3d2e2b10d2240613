import type { Solved } from "../engines/solve";
import type { Parameter } from "../model/model";

/** The sensitivities to some parameters of one kind, as one run gives them. */
export interface Slopes {
  readonly slopes: readonly number[];
  /** An estimate of the largest error in them, from a finer run. */
  readonly errorBy: (finer: Solved) => number;
}

/** A way to read sensitivities off a run. `onStep` hears the share done. */
export type SensitivityEstimator = (
  run: Solved,
  parameters: readonly Parameter[],
  onStep: (fraction: number) => void,
) => Slopes;

export function largestOf(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
