import type { EarlyExercise } from "../../../contract/contract";
import type { Transition } from "../../../contract/event";
import { rampUp, REACH } from "../../../contract/smoothing";

/** Values within this share of each other are the same, by another route. */
const ROUNDOFF = 1e-12;

/**
 * An event on a single axis, with the kink at each exercise boundary averaged over its cell. A contract cannot do that,
 * since it sees one point at a time, and with no other asset nothing averages out where the kink falls between two nodes.
 * Just before a dividend, or on a Bermudan date, the two values meet at a wide angle.
 */
export function withExerciseKinksAveraged(transition: Transition, exercise: EarlyExercise): Transition {
  return (points, after, state, out) => {
    transition(points, after, state, out);
    if (state !== exercise.state) return;
    const [{ count }, held, paid] = [points, after[state], new Float64Array(points.count)];
    exercise.exerciseValue(points, paid);
    const gaps = paid.map((value, node) => value - held[node]);
    // Anything else that the event did there, such as averaging the payoff's own kink, leaves the node to it.
    const isChoice = paid.map((value, node) =>
      Number(Math.abs(out[node] - Math.max(value, held[node])) <= ROUNDOFF * Math.abs(out[node])),
    );
    for (let node = REACH; node + REACH < count; node++) {
      const [below, above] = [gaps[node - 1], gaps[node]];
      if (below * above >= 0 || !isChoice[node - 1] || !isChoice[node]) continue;
      const { root, slope } = crossingOf(gaps[node - 2], below, above, gaps[node + 1]);
      for (let near = node - REACH; near < node + REACH; near++) {
        const distance = near - (node - 1 + root);
        out[near] += Math.abs(slope) * (rampUp(distance, 1) - Math.max(distance, 0));
      }
    }
  };
}

/** Where a function with these values at −1, 0, 1 and 2 is zero between 0 and 1, and its slope there, to second order. */
function crossingOf(before: number, below: number, above: number, beyond: number): { root: number; slope: number } {
  const rise = above - below;
  const bend = Math.max(Math.min((before - below - above + beyond) / 4, Math.abs(rise) / 2), -Math.abs(rise) / 2);
  const linear = -below / rise;
  const slope = rise + bend * (2 * linear - 1);
  return { root: linear - (bend * linear * (linear - 1)) / slope, slope };
}
