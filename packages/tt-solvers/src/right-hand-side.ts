import { add, apply, norm, scale, subtract, type TensorTrain, type TrainOperator } from "@fullgrid/tt-core";
import type { RightHandSide, Term } from "./types";
import { checkSystem } from "./validate";

export function termsOf(rhs: RightHandSide): readonly Term[] {
  return "cores" in rhs ? [{ train: rhs }] : rhs;
}

/** The sum of the terms, exactly and so at full rank. */
export function sumOf(terms: readonly Term[]): TensorTrain {
  return terms
    .map(({ train, operator, factor = 1 }) => scale(operator ? apply(operator, train) : train, factor))
    .reduce((sum, term) => add(sum, term));
}

/**
 * ‖b − Ax‖ / ‖b‖, or ‖Ax‖ where b is zero. The residual is orthogonalized, so the figure holds down to roundoff, at a
 * cost of O(d n (Rr)³) for operator rank R and solution rank r.
 *
 * @throws RangeError if the sizes do not match or an entry is not finite.
 */
export function relativeResidual(operator: TrainOperator, solution: TensorTrain, rhs: RightHandSide): number {
  checkSystem(operator, termsOf(rhs), solution);
  return residualMeter(operator, termsOf(rhs))(solution);
}

/** `relativeResidual` for many solutions of one system. */
export function residualMeter(operator: TrainOperator, terms: readonly Term[]): (solution: TensorTrain) => number {
  const rhs = sumOf(terms);
  const size = norm(rhs) || 1;
  return (solution) => norm(subtract(rhs, apply(operator, solution))) / size;
}
