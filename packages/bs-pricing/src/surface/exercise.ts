import type { Points } from "../contract/event";
import { indicesWhere, pickPoints } from "../contract/points";
import { exerciseValuesOf, type Prices } from "../contract/today";
import { touches } from "../contract/watch";
import { waitingAt } from "../field/exercise/waiting";
import type { Snapshot } from "./snapshot";

/** The solver's ripples in the exercise region stay below what waiting for this share of the contract's life costs. */
const RIPPLE = 2e-4;

/**
 * Where the holder should exercise. Inside an American contract's exercise region the continuation value is as good
 * as equal to the exercise value, so a bare comparison would follow the solver's error. Instead, waiting must cost something,
 * and the continuation must be worth no more than a ripple above the exercise value. Points that are `sided` need no such test.
 */
export function exerciseAdvice(
  snapshot: Snapshot,
  points: Points,
  { price, exercise: exact }: Prices,
  sided: Uint8Array,
): Uint8Array | null {
  const { contract, tolerance = 0 } = snapshot;
  const { exercise, events, barriers, maturity } = contract;
  if (!exact || exercise?.times !== "always" || events[0].time === 0) return exact;
  const exerciseValue = exerciseValuesOf(contract, points);
  const isNear = (point: number): boolean =>
    exercise.state === 0 &&
    price[point] > exerciseValue[point] &&
    price[point] - exerciseValue[point] <= 0.25 * tolerance * exerciseValue[point] &&
    !barriers.some((barrier) => touches(barrier, points.spots[barrier.asset][point]));
  const advice = exact.map((flag, point) => flag & sided[point]);
  const candidates = indicesWhere(points.count, (point) => !sided[point] && (exact[point] === 1 || isNear(point)));
  if (candidates.length === 0) return advice;
  const { cost } = waitingAt(snapshot, pickPoints(points, candidates));
  candidates.forEach((point, at) => {
    advice[point] = Number(cost[at] > 0 && price[point] - exerciseValue[point] <= RIPPLE * maturity * cost[at]);
  });
  return advice;
}
