import { dot } from "../../../numerics/vectors";
import type { Problem } from "../../engine";
import { deviationOf } from "./deviation";

/** A value that grows like Sᵖ draws its weight from p deviations further out, and so do the assets that move with S. */
export function measureShiftsOf(problem: Problem, asset: number): [below: number, above: number] {
  const pulls = problem.contract.shape.growth.map(({ powers }) => dot(powers, movesWith(problem, asset)));
  return [-Math.min(0, ...pulls), Math.max(0, ...pulls)];
}

/**
 * The power of one spot by which the value grows toward each face.
 * The value is bounded by a sum of terms, and weights must be a product over the assets. So assets that rise together
 * share the growth between them, or the product would outgrow the value.
 */
export function powersOf(problem: Problem, asset: number): [below: number, above: number] {
  const terms = problem.contract.shape.growth.map(({ powers }) => powers);
  const toward = (sign: number): number => {
    const moves = movesWith(problem, asset).map((move) => sign * move);
    const steepest = moves.map((move, other) =>
      (move > 0 ? Math.max : Math.min)(0, ...terms.map((term) => term[other])),
    );
    if (steepest[asset] === 0) return 0;
    return (steepest[asset] * Math.max(0, ...terms.map((term) => dot(term, moves)))) / dot(steepest, moves);
  };
  return [toward(-1), toward(1)];
}

/** How far each log-spot moves, on average, when one asset's moves up by a deviation. */
function movesWith(problem: Problem, asset: number): number[] {
  return problem.model.correlation[asset].map((rho, other) => rho * deviationOf(problem, other));
}
