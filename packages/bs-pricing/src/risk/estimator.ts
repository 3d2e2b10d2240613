import type { Solution } from "../engines/engine";
import type { Factor } from "./factors";

/** The sensitivities to some factors of one kind, as one run gives them. */
export interface Slopes {
  readonly slopes: readonly number[];
  /** An estimate of the largest error in them, from a finer run. */
  readonly errorBy: (finer: Solution) => number;
}

/** A way to read sensitivities off a run. `onStep` hears the share done. */
export type SensitivityEstimator = (
  run: Solution,
  factors: readonly Factor[],
  onStep: (fraction: number) => void,
) => Slopes;

export function largestOf(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
