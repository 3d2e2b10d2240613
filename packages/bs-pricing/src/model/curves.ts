import { meanOver, type StepFunction, withoutIdleKnots } from "../numerics/step-function";
import { SAME_DATE } from "../time/time";

/**
 * Whether a pillar at which nothing changes is dropped, so that a flat curve costs what a flat rate does. It must be
 * kept if it is to be moved on its own, since a rerun cannot add it.
 */
export type Pillars = "merged" | "kept";

export function tidySteps(steps: StepFunction, pillars: Pillars): StepFunction {
  return pillars === "kept" ? steps : withoutIdleKnots(steps);
}

/** The same function of time, seen `elapsed` years on. */
export function agedSteps(steps: StepFunction, elapsed: number): StepFunction {
  if (elapsed === 0) return steps;
  const { knots, values } = stepsAfter(steps, elapsed);
  return { knots: knots.map((time) => time - elapsed), values };
}

/** The function that stays at its mean until the horizon, and is the same after it. */
export function meanUntil(steps: StepFunction, horizon: number): StepFunction {
  if (steps.knots.length === 0) return steps;
  const { knots, values } = stepsAfter(steps, horizon);
  return { knots: [horizon, ...knots], values: [meanOver(steps, 0, horizon), ...values] };
}

/** Without the pieces that have ended by a time. */
function stepsAfter({ knots, values }: StepFunction, time: number): StepFunction {
  const ahead = knots.filter((knot) => knot > time + SAME_DATE);
  return { knots: ahead, values: values.slice(-ahead.length - 1) };
}
