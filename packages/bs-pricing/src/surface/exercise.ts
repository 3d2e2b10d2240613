import { symmetricEigen } from "@fullgrid/tt-core/linalg";
import type { Points } from "../contract/contract";
import type { Market } from "../market/market";
import { volAt } from "../market/volatility";
import type { Moment } from "./moment";
import { addScaled, indicesWhere, pickPoints } from "./points";

/** Years: short enough to miss every kink that is not under the point, and long enough to beat roundoff. */
const INSTANT = 1e-8;

/**
 * Clears the flag wherever waiting an instant would lose nothing, as for a put when the rate is zero. There the value
 * of holding on is as good as equal to the proceeds, and only the solver's error would tell which is larger.
 */
export function dropNeedlessExercise({ contract, market }: Moment, points: Points, flags: Uint8Array | null): void {
  const { exercise, events, size } = contract;
  if (!flags || exercise?.times !== "always" || events[0].time === 0) return;
  const flagged = indicesWhere(points.count, (point) => flags[point] === 1);
  if (flagged.length === 0) return;
  const here = pickPoints(points, flagged);
  const [now, later, gain] = [0, 1, 2].map(() => new Float64Array(here.count));
  exercise.proceeds(here, now);
  const steps = 2 * here.spots.length;
  forEachStep(market, here, (moved) => {
    exercise.proceeds(moved, later);
    addScaled(later, -(1 + market.rate * INSTANT), now);
    addScaled(gain, 1 / steps, later);
  });
  flagged.forEach((point, at) => {
    if (gain[at] >= -16 * Number.EPSILON * (size + Math.abs(now[at]))) flags[point] = 0;
  });
}

/** Visits 2d equally likely moves that have the mean and the covariance of the spots' next instant. */
function forEachStep(market: Market, { count, spots }: Points, visit: (moved: Points) => void): void {
  const assets = spots.length;
  const modes = symmetricEigen({ rows: assets, cols: assets, data: Float64Array.from(market.correlation.flat()) });
  const swings = spots.map((column, i) => column.map((spot) => spot * volAt(market.vols[i], 0, spot)));
  const moved = spots.map((column) => column.slice());
  modes.values.forEach((strength, mode) => {
    for (const sign of [1, -1]) {
      const length = sign * Math.sqrt(assets * INSTANT * Math.max(strength, 0));
      moved.forEach((column, i) => {
        column.set(spots[i]);
        addScaled(column, (market.rate - market.dividends[i]) * INSTANT, spots[i]);
        addScaled(column, length * modes.vectors.data[i * assets + mode], swings[i]);
      });
      visit({ count, spots: moved });
    }
  });
}
