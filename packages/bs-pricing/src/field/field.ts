import type { TensorTrain } from "@fullgrid/tt-core";

/** Evenly spaced nodes: node j is at `start + j * step`. */
export interface Axis {
  readonly start: number;
  readonly step: number;
  readonly size: number;
}

/**
 * A smooth function of the spots, as every engine returns it: a train interpolated on a grid in linear combinations
 * of the log-spots, plus `cash + Σ sharesᵢ·Sᵢ`.
 */
export interface Field {
  readonly axes: readonly Axis[];
  /** The coordinate on axis k is `Σ projection[k][i] · ln Sᵢ`. */
  readonly projection: readonly (readonly number[])[];
  /** One core per axis, after one for `timeAxis` if there is one. */
  readonly train: TensorTrain;
  /**
   * Years from today (its step may be negative), if the field covers every date. `fieldAtTime` reads one of them.
   */
  readonly timeAxis?: Axis;
  readonly cash: number;
  readonly shares: readonly number[];
}
