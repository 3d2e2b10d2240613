import { exponential } from "@fullgrid/qtt-operators";
import { compose, constant, diagonal, hadamard, kronecker, type TensorTrain } from "@fullgrid/tt-core";
import type { Problem } from "../../engine";
import type { Box, Extent } from "../grid/box";
import { deviationOf } from "../grid/deviation";
import { powersOf } from "../grid/growth";
import { parityFor } from "../grid/parity";
import type { SpaceTimeSystem } from "./system";
import type { TimeGrid } from "./time-grid";
import { DECAY_PER_LOG_GROWTH, MOST_LOG_GROWTH } from "./tuning";

/** A change of unknowns that multiplies each time step by a factor which falls from maturity to today. */
export interface TimeScaling {
  readonly system: (system: SpaceTimeSystem) => SpaceTimeSystem;
  readonly apply: (levels: TensorTrain) => TensorTrain;
  readonly undo: (scaled: TensorTrain) => TensorTrain;
}

/** Whether the value grows too much for one system to hold both maturity and today. */
export function growsTooFast(problem: Problem): boolean {
  if (problem.settings.domain || problem.model.spots.length === 1) return false;
  const onGrid = { ...problem, contract: parityFor(problem)?.twin ?? problem.contract };
  return (
    logGrowthOf(
      problem,
      problem.model.spots.map((_, asset) => powersOf(onGrid, asset)),
    ) > MOST_LOG_GROWTH
  );
}

/**
 * An unbounded value grows from step to step. That makes the system indefinite, and sweeps on it diverge. The same
 * system for the scaled steps is definite again.
 */
export function timeScalingOf(problem: Problem, box: Box, timeGrid: TimeGrid, sizes: readonly number[]): TimeScaling {
  const logGrowth = Math.min(
    logGrowthOf(
      problem,
      box.map(({ powers }) => powers),
    ),
    MOST_LOG_GROWTH,
  );
  if (logGrowth === 0) return { system: (system) => system, apply: (levels) => levels, undo: (scaled) => scaled };
  const levels = { bits: timeGrid.bits, start: 0, step: 1 / timeGrid.steps };
  const [falling, rising] = [-1, 1].map((sign) =>
    kronecker(exponential(levels, sign * DECAY_PER_LOG_GROWTH * logGrowth), constant(sizes, 1)),
  );
  const apply = (train: TensorTrain): TensorTrain => hadamard(falling, train);
  return {
    system: ({ operator, rhs }) => ({
      operator: compose(diagonal(falling), compose(operator, diagonal(rising))),
      rhs: rhs.map((term) =>
        term.operator
          ? { ...term, operator: compose(diagonal(falling), term.operator) }
          : { ...term, train: apply(term.train) },
      ),
    }),
    apply,
    undo: (scaled) => hadamard(rising, scaled),
  };
}

function logGrowthOf(problem: Problem, powers: readonly Extent["powers"][]): number {
  const rises = powers.map(([down, up], asset) => (up - down) * deviationOf(problem, asset));
  const terms = problem.model.correlation.flatMap((row, i) =>
    row.map((rho, j) => Math.max(rho, 0) * rises[i] * rises[j]),
  );
  return terms.reduce((sum, term) => sum + term) / 2;
}
