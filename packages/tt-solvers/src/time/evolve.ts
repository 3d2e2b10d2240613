import { maxRankOf, type TensorTrain, type TrainOperator } from "@fullgrid/tt-core";
import type { Term } from "../types";
import { type TimeScheme, type TimeStep, timeSteps } from "./schedule";
import { type StepOptions, thetaStep } from "./theta-step";

export interface EvolveOptions extends Omit<StepOptions, "source" | "start"> {
  readonly duration: number;
  /** How many equal steps to take. */
  readonly steps: number;
  /** @defaultValue "second-order" */
  readonly scheme?: TimeScheme;
  /** f at a time. @defaultValue zero */
  readonly source?: (time: number) => TensorTrain;
  /** Replaces the state after each step, say to impose a constraint. */
  readonly afterStep?: (state: TensorTrain, step: TimeStep) => TensorTrain;
}

export interface Evolution {
  readonly state: TensorTrain;
  /** Whether every step's linear solve converged. It says nothing of the error that the step length causes. */
  readonly converged: boolean;
  /** The largest relative residual of a step. `null` only with `verify: false`. */
  readonly residual: number | null;
  /** The largest rank that a step ended with. */
  readonly maxRank: number;
}

/**
 * Integrates u′ = L u + f from time 0 to `duration` by the θ-scheme. L may depend on time.
 *
 * @example
 * const { state, converged } = evolve(laplacian, initial, { duration: 0.1, steps: 20, tolerance: 1e-7 });
 * @throws RangeError as {@link timeSteps} and {@link thetaStep} do.
 */
export function evolve(
  generator: TrainOperator | ((time: number) => TrainOperator),
  initial: TensorTrain,
  options: EvolveOptions,
): Evolution {
  const { duration, steps, scheme, source, afterStep, ...solveOptions } = options;
  let evolution: Evolution = { state: initial, converged: true, residual: 0, maxRank: 1 };
  for (const step of timeSteps(duration, steps, scheme)) {
    const time = step.from + step.theta * (step.to - step.from);
    const operator = typeof generator === "function" ? generator(time) : generator;
    const forcing: Term[] = source ? [{ train: source(time) }] : [];
    const { solution, converged, residual } = thetaStep(operator, evolution.state, step, {
      ...solveOptions,
      source: forcing,
    });
    evolution = {
      state: afterStep ? afterStep(solution, step) : solution,
      converged: evolution.converged && converged,
      residual: residual === null ? null : Math.max(evolution.residual ?? 0, residual),
      maxRank: Math.max(evolution.maxRank, maxRankOf(solution)),
    };
  }
  return evolution;
}
