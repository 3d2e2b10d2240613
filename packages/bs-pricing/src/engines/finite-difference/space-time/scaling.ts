import { exponential } from "@fullgrid/qtt-operators";
import { compose, constant, diagonal, hadamard, kronecker, type TensorTrain } from "@fullgrid/tt-core";
import type { Problem } from "../../engine";
import type { Box, Extent } from "../grid/box";
import { deviationOf } from "../grid/deviation";
import { powersOf } from "../grid/growth";
import { parityFor } from "../grid/parity";
import type { Clock } from "./time-grid";
import type { SpaceTimeSystem } from "./system";

/** A change of unknowns that multiplies each level by a factor which falls from maturity to today. */
export interface Fade {
  readonly system: (system: SpaceTimeSystem) => SpaceTimeSystem;
  readonly apply: (levels: TensorTrain) => TensorTrain;
  readonly undo: (faded: TensorTrain) => TensorTrain;
}

/** A value that grows like Sᵖ swells by ½(pσ)²T in its logarithm. The weights and the mixed terms add to that. */
const FADE_PER_SWELL = 3;
/** Beyond this, the fade that keeps the system definite would sink today's level below what truncation drops. */
const MOST_SWELL = 2;

/** Whether the value swells too much for one system to hold both maturity and today. */
export function outgrows(problem: Problem): boolean {
  if (problem.settings.domain || problem.market.spots.length === 1) return false;
  const onGrid = { ...problem, contract: parityFor(problem)?.twin ?? problem.contract };
  return (
    swellOf(
      problem,
      problem.market.spots.map((_, asset) => powersOf(onGrid, asset)),
    ) > MOST_SWELL
  );
}

/**
 * An unbounded value swells from level to level. That makes the system indefinite, and sweeps on it diverge. The same
 * system for the faded levels is definite again.
 */
export function fadeOf(problem: Problem, box: Box, clock: Clock, sizes: readonly number[]): Fade {
  const swell = Math.min(
    swellOf(
      problem,
      box.map(({ powers }) => powers),
    ),
    MOST_SWELL,
  );
  if (swell === 0) return { system: (system) => system, apply: (levels) => levels, undo: (faded) => faded };
  const levels = { bits: clock.bits, start: 0, step: 1 / clock.steps };
  const [falling, rising] = [-1, 1].map((sign) =>
    kronecker(exponential(levels, sign * FADE_PER_SWELL * swell), constant(sizes, 1)),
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
    undo: (faded) => hadamard(rising, faded),
  };
}

function swellOf(problem: Problem, powers: readonly Extent["powers"][]): number {
  const rises = powers.map(([down, up], asset) => (up - down) * deviationOf(problem, asset));
  const terms = problem.market.correlation.flatMap((row, i) =>
    row.map((rho, j) => Math.max(rho, 0) * rises[i] * rises[j]),
  );
  return terms.reduce((sum, term) => sum + term) / 2;
}
