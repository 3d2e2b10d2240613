import { type Contract, isAmerican } from "../../contract/contract";

/** Against exact prices, extrapolation left up to a sixth of the finest run's error. */
const LEFT_BY_EXTRAPOLATION = 0.2;

/** Whether a touch of a barrier delivers an American option. */
export function deliversAmerican(contract: Contract): boolean {
  return isAmerican(contract) && contract.exercise?.state !== 0;
}

/**
 * Whether the delivered option's exercise boundary may run along the barrier. On more assets it crosses the barrier, and
 * few paths are knocked just there.
 */
export function mayExerciseAlongBarrier(contract: Contract): boolean {
  return deliversAmerican(contract) && contract.shape.uses.filter(Boolean).length <= 2;
}

/**
 * A floor on such a contract's error, from what extrapolation added to the finest run, and from the change before the
 * last. Every path meets the option at the barrier. If its exercise boundary lies within a step's move of that, the
 * error is no power of the step, and two extrapolated results can agree by luck; three hardly do.
 */
export function knockInError(correction: number, changeBefore = Infinity): number {
  return Math.min(LEFT_BY_EXTRAPOLATION * correction, changeBefore);
}
