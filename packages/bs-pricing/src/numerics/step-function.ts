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

/** The value just after a point. */
export function valueAfter({ knots, values }: StepFunction, at: number): number {
  return values[countUpTo(knots, at)];
}

/** `first + factor × second`, with the knots of both. */
export function addSteps(first: StepFunction, factor: number, second: StepFunction): StepFunction {
  const knots = unionOf([first.knots, second.knots]);
  return { knots, values: [-Infinity, ...knots].map((at) => valueAfter(first, at) + factor * valueAfter(second, at)) };
}

/** The knots of several lists: ascending, and each once. */
export function unionOf(lists: readonly (readonly number[])[]): number[] {
  return [...new Set(lists.flat())].sort((a, b) => a - b);
}

/** Values this close differ by rounding alone, as the forward rates of a flat curve do. */
const SAME_VALUE = 1e-12;

/** The same function, with a knot only where it changes. */
export function withoutIdleKnots({ knots, values }: StepFunction): StepFunction {
  const kept = { knots: [] as number[], values: [values[0]] };
  knots.forEach((knot, k) => {
    if (Math.abs(values[k + 1] - kept.values[kept.knots.length]) <= SAME_VALUE) return;
    kept.knots.push(knot);
    kept.values.push(values[k + 1]);
  });
  return kept;
}
