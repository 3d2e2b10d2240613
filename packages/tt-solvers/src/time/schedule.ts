import { checkCount, checkPositive } from "../validate";

export type TimeScheme = "backward-euler" | "second-order";

/** One step of the θ-scheme: θ = 1 is backward Euler, ½ Crank-Nicolson and 0 forward Euler. */
export interface TimeStep {
  readonly from: number;
  readonly to: number;
  readonly theta: number;
}

const DAMPED_STEPS = 2;

/**
 * Divides [0, duration] into `count` equal steps. The second-order scheme is Crank-Nicolson, whose first two steps are
 * each two half steps of backward Euler, so that a kink or jump in the data does not ring (Rannacher 1984).
 *
 * @throws RangeError unless `duration` is positive, `count` is a whole number of at least 1 and the scheme is known.
 */
export function timeSteps(duration: number, count: number, scheme: TimeScheme = "second-order"): TimeStep[] {
  checkPositive("duration", duration);
  checkCount("The count of steps", count);
  if (scheme !== "backward-euler" && scheme !== "second-order") {
    throw new RangeError(`The scheme must be "backward-euler" or "second-order", not "${String(scheme)}".`);
  }
  const step = (from: number, to: number, theta: number): TimeStep => ({
    from: duration * (from / count),
    to: duration * (to / count),
    theta,
  });
  return Array.from({ length: count }, (_, k) => {
    if (scheme === "backward-euler") return [step(k, k + 1, 1)];
    return k < DAMPED_STEPS ? [step(k, k + 0.5, 1), step(k + 0.5, k + 1, 1)] : [step(k, k + 1, 0.5)];
  }).flat();
}
