import type { TensorTrain } from "@fullgrid/tt-core";
import type { WeightedPivots } from "@fullgrid/tt-cross";
import type { Field } from "../../../field/field";
import type { Problem } from "../../engine";
import type { Box } from "./box";

/** Everything that one run of a finite-difference engine needs besides the problem. */
export interface RunPlan {
  readonly box: Box;
  /** The grid has 2^bits nodes on each axis. */
  readonly bits: readonly number[];
  /** The level of refinement, from 0. An engine doubles its time steps with each. */
  readonly level: number;
  /** Whether the settings fix the grid. */
  readonly fixed: boolean;
  /** The cap on ranks between assets, in a cross. */
  readonly rank: number;
  /** The cap on ranks between bits. */
  readonly maxRank: number;
  /** The tolerance of roundings and solves, as a share of the weighted norm. */
  readonly accuracy: number;
  /** Whether this run repeats an earlier one for another model, and so should be smooth in the model. */
  readonly repeats: boolean;
  /** In a rerun, the first run's `solution`. */
  readonly start?: TensorTrain;
  /** The record of the run's next cross: empty in a first run, and to be repeated in a rerun. */
  readonly nextCross: () => WeightedPivots[];
  /** Call it often, with the share of the run that is done. It throws to end a run that the budget has overtaken. */
  readonly report: (fraction: number) => void;
  /** The same with no report, for use inside a long step. */
  readonly checkTime: () => void;
}

export interface Run {
  readonly fields: readonly Field[];
  readonly maxRank: number;
  readonly details: Readonly<Record<string, number>>;
  /** The unknowns of its linear system, if a rerun is to start from them. */
  readonly solution?: TensorTrain;
  /** Set if a linear solve failed, so that the fields cannot be trusted. */
  readonly unsound?: boolean;
}

/** A way to solve on one grid. `solveOnGrids` makes an engine of it. */
export interface GridScheme {
  /** Whether the grid may follow each asset's drift, which takes the first derivatives out of the equation. */
  readonly movingFrame: boolean;
  /** The powers of the step in the leading error terms, the lowest first. Spacing and time step halve together. */
  readonly errorOrders: (problem: Problem) => readonly number[];
  readonly run: (problem: Problem, plan: RunPlan) => Run;
}
