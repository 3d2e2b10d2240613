import { symmetricEigen } from "@fullgrid/tt-core/linalg";
import type { PointFunction, Points } from "../contract/event";
import { indicesWhere, pickPoints } from "../contract/points";
import { type Prices } from "../contract/today";
import { touches } from "../contract/watch";
import type { Model } from "../model/model";
import { addScaled } from "../numerics/vectors";
import type { Snapshot } from "./snapshot";
import { motionAt } from "./values";

/** Years: short enough to miss every kink that is not under the point, and long enough to beat roundoff. */
const INSTANT = 1e-8;

/** The solver's ripples in the exercise region stay below what waiting for this share of the contract's life costs. */
const RIPPLE = 2e-4;

/**
 * Where the holder should exercise. Inside an American contract's exercise region the continuation value is as good
 * as equal to the exercise value, so a bare comparison would follow the solver's error. Instead, waiting must cost something,
 * and the continuation must be worth no more than a ripple above the exercise value.
 */
export function exerciseAdvice(
  snapshot: Snapshot,
  points: Points,
  { price, exercise: exact }: Prices,
): Uint8Array | null {
  const { contract, tolerance = 0 } = snapshot;
  const { exercise, events, barriers, maturity } = contract;
  if (!exact || exercise?.times !== "always" || events[0].time === 0) return exact;
  const exerciseValue = new Float64Array(points.count);
  exercise.exerciseValue(points, exerciseValue);
  const isNear = (point: number): boolean =>
    exercise.state === 0 &&
    price[point] > exerciseValue[point] &&
    price[point] - exerciseValue[point] <= 0.25 * tolerance * exerciseValue[point] &&
    !barriers.some((barrier) => touches(barrier, points.spots[barrier.asset][point]));
  const candidates = indicesWhere(points.count, (point) => exact[point] === 1 || isNear(point));
  const advice = new Uint8Array(points.count);
  if (candidates.length === 0) return advice;
  const costs = costOfWaiting(exercise.exerciseValue, snapshot.model, pickPoints(points, candidates));
  candidates.forEach((point, at) => {
    const roundoff = (16 * Number.EPSILON * (contract.size + Math.abs(exerciseValue[point]))) / INSTANT;
    advice[point] = Number(
      costs[at] > roundoff && price[point] - exerciseValue[point] <= RIPPLE * maturity * costs[at],
    );
  });
  return advice;
}

/** How fast, per year, the discounted mean of the exercise value falls. */
function costOfWaiting(exerciseValue: PointFunction, model: Model, points: Points): Float64Array {
  const [now, later, cost] = [0, 1, 2].map(() => new Float64Array(points.count));
  exerciseValue(points, now);
  forEachStep(model, points, (moved) => {
    exerciseValue(moved, later);
    addScaled(later, -(1 + model.rate(0, 0) * INSTANT), now);
    addScaled(cost, -1 / (2 * points.spots.length * INSTANT), later);
  });
  return cost;
}

/** Visits 2d equally likely moves that have the mean and the covariance of the spots' next instant. */
function forEachStep(model: Model, { count, spots }: Points, visit: (moved: Points) => void): void {
  const assets = spots.length;
  const modes = symmetricEigen({ rows: assets, cols: assets, data: Float64Array.from(model.correlation.flat()) });
  const { absoluteVols, drifts } = motionAt(model, { count, spots });
  const moved = spots.map((column) => column.slice());
  modes.values.forEach((strength, mode) => {
    for (const sign of [1, -1]) {
      const length = sign * Math.sqrt(assets * INSTANT * Math.max(strength, 0));
      moved.forEach((column, i) => {
        column.set(spots[i]);
        addScaled(column, INSTANT, drifts[i]);
        addScaled(column, length * modes.vectors.data[i * assets + mode], absoluteVols[i]);
      });
      visit({ count, spots: moved });
    }
  });
}
