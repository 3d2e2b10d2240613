import type { Contract, Points, Transition, ContinuousBarrier } from "./contract";

/**
 * The contract's value now, from `continuation[state]`, the continuation value: applies today's event or exercise right, then
 * the barriers. `exercised` gets 1 where the holder should exercise.
 */
export function valueToday(
  contract: Contract,
  points: Points,
  continuation: readonly Float64Array[],
  out: Float64Array,
  exercised?: Uint8Array,
): void {
  const today = transitionToday(contract);
  today(points, continuation, 0, out);
  for (const barrier of contract.barriers) {
    const knocked = new Float64Array(points.count);
    if ("state" in barrier.value) today(points, continuation, barrier.value.state, knocked);
    else knocked.fill(barrier.value.amount);
    const column = points.spots[barrier.asset];
    for (let point = 0; point < points.count; point++) if (touches(barrier, column[point])) out[point] = knocked[point];
  }
  if (contract.shape.nonnegative)
    for (let point = 0; point < points.count; point++) out[point] = Math.max(out[point], 0);
  if (exercised) markExercise(contract, points, out, exercised);
}

/** Whether a spot of the barrier's asset is on the barrier or past it. */
export function touches(barrier: ContinuousBarrier, spot: number): boolean {
  return barrier.direction === "down" ? spot <= barrier.level : spot >= barrier.level;
}

function transitionToday({ events, exercise }: Contract): Transition {
  if (events[0].time === 0) return events[0].on([]);
  if (exercise?.times === "always") return exercise.on([]);
  return (points, continuation, state, out) => out.set(continuation[state].subarray(0, points.count));
}

function markExercise(
  { exercise, maturity }: Contract,
  points: Points,
  values: Float64Array,
  exercised: Uint8Array,
): void {
  exercised.fill(0, 0, points.count);
  if (!exercise || !(exercise.times === "always" || exercise.times.includes(0) || maturity === 0)) return;
  const exerciseValue = new Float64Array(points.count);
  exercise.exerciseValue(points, exerciseValue);
  for (let point = 0; point < points.count; point++) {
    if (values[point] === exerciseValue[point] && exerciseValue[point] !== 0) exercised[point] = 1;
  }
}
