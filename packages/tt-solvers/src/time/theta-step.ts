import {
  addOperators,
  identityOperator,
  roundOperator,
  scaleOperator,
  type TensorTrain,
  type TrainOperator,
} from "@fullgrid/tt-core";
import { termsOf } from "../right-hand-side";
import { solveAmen } from "../solvers";
import type { AmenOptions, LinearSolver, RightHandSide, SolveResult } from "../types";
import { checkPositive, rowsOf } from "../validate";
import type { TimeStep } from "./schedule";

export interface StepOptions extends AmenOptions {
  /** f, as its mean over the step. @defaultValue zero */
  readonly source?: RightHandSide;
  /** @defaultValue solveAmen */
  readonly solver?: LinearSolver;
}

/**
 * One step of u′ = L u + f: solves (I − θΔt L) v = (I + (1 − θ)Δt L) u + Δt f, starting from u.
 *
 * @example
 * for (const step of timeSteps(1, 50)) state = thetaStep(generator, state, step, { tolerance: 1e-7 }).solution;
 * @throws RangeError if the step does not go forward or θ is outside [0, 1], and as the solver does.
 */
export function thetaStep(
  generator: TrainOperator,
  state: TensorTrain,
  { from, to, theta }: TimeStep,
  options: StepOptions = {},
): SolveResult {
  const { source = [], solver = solveAmen, start = state, ...rest } = options;
  const span = to - from;
  checkPositive("A step's length", span);
  if (!(theta >= 0 && theta <= 1)) throw new RangeError(`theta must be from 0 to 1, not ${theta}.`);

  const explicit = theta < 1 ? identityPlus((1 - theta) * span, generator) : undefined;
  const forcing = termsOf(source).map((term) => ({ ...term, factor: span * (term.factor ?? 1) }));
  const rhs = [{ train: state, operator: explicit }, ...forcing];
  return solver(identityPlus(-theta * span, generator), rhs, { ...rest, start });
}

const MOST_CACHED = 4;
const cache = new WeakMap<TrainOperator, { weight: number; operator: TrainOperator }[]>();

/** I + weight · L, rounded. Equal steps differ by roundoff in their lengths, and share one operator. */
function identityPlus(weight: number, generator: TrainOperator): TrainOperator {
  const known = cache.get(generator) ?? [];
  const match = known.find((entry) => Math.abs(entry.weight - weight) <= 1e-12 * Math.abs(weight));
  if (match) return match.operator;

  const sum = addOperators(identityOperator(rowsOf(generator)), scaleOperator(generator, weight));
  const operator = roundOperator(sum, { tolerance: 1e-14 });
  cache.set(generator, [{ weight, operator }, ...known].slice(0, MOST_CACHED));
  return operator;
}
