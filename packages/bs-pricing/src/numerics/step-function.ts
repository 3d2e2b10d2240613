import { countUpTo } from "./interpolation";

/** A function that is constant between ascending knots. `values[k]` holds up to `knots[k]`, and the last for ever. */
export interface StepFunction {
  readonly knots: readonly number[];
  readonly values: readonly number[];
}

export function constantFunction(value: number): StepFunction {
  return { knots: [], values: [value] };
}

/** The mean over an interval. Over an empty one it is the value just after that point. */
export function meanOver({ knots, values }: StepFunction, from: number, to: number): number {
  let piece = countUpTo(knots, from);
  if (!(knots[piece] < to)) return values[piece];
  let [sum, start] = [0, from];
  for (; knots[piece] < to; start = knots[piece++]) sum += values[piece] * (knots[piece] - start);
  return (sum + values[piece] * (to - start)) / (to - from);
}
