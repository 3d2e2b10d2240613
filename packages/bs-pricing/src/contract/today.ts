import type { Contract, Points, Transition, Wall } from "./contract";

/**
 * The contract's value now, from `held[layer]`, the value of holding on: applies today's event or exercise right, then
 * the walls. `exercised` gets 1 where the holder should exercise.
 */
export function valueToday(
  contract: Contract,
  points: Points,
  held: readonly Float64Array[],
  out: Float64Array,
  exercised?: Uint8Array,
): void {
  const today = transitionToday(contract);
  today(points, held, 0, out);
  for (const wall of contract.walls) {
    const knocked = new Float64Array(points.count);
    if ("layer" in wall.value) today(points, held, wall.value.layer, knocked);
    else knocked.fill(wall.value.amount);
    const column = points.spots[wall.asset];
    for (let point = 0; point < points.count; point++) if (touches(wall, column[point])) out[point] = knocked[point];
  }
  if (contract.shape.nonnegative)
    for (let point = 0; point < points.count; point++) out[point] = Math.max(out[point], 0);
  if (exercised) markExercise(contract, points, out, exercised);
}

/** Whether a spot of the wall's asset is on the wall or past it. */
export function touches(wall: Wall, spot: number): boolean {
  return wall.direction === "down" ? spot <= wall.level : spot >= wall.level;
}

function transitionToday({ events, exercise }: Contract): Transition {
  if (events[0].time === 0) return events[0].on([]);
  if (exercise?.times === "always") return exercise.on([]);
  return (points, held, layer, out) => out.set(held[layer].subarray(0, points.count));
}

function markExercise(
  { exercise, maturity }: Contract,
  points: Points,
  values: Float64Array,
  exercised: Uint8Array,
): void {
  exercised.fill(0, 0, points.count);
  if (!exercise || !(exercise.times === "always" || exercise.times.includes(0) || maturity === 0)) return;
  const proceeds = new Float64Array(points.count);
  exercise.proceeds(points, proceeds);
  for (let point = 0; point < points.count; point++) {
    if (values[point] === proceeds[point] && proceeds[point] !== 0) exercised[point] = 1;
  }
}
