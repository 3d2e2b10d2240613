import { symmetricEigen } from "@fullgrid/tt-core/linalg";
import type { Points } from "../../contract/event";
import { exerciseValuesOf } from "../../contract/today";
import type { Model } from "../../model/model";
import { memoizeLast } from "../../numerics/memoize";
import { addScaled } from "../../numerics/vectors";
import type { ContractInModel } from "../features";
import { motionAt } from "../motion";

/** Years: short enough to miss every kink that is not under the point, and long enough to beat roundoff. */
const INSTANT = 1e-8;

/** What the next instant does to the exercise value, at a batch of points. */
export interface Waiting {
  /** How fast its discounted mean falls, per year. Zero where that is only roundoff. */
  readonly cost: Float64Array;
  /** Its drift over its vol. */
  readonly trend: Float64Array;
  /** `away[asset][point]`: the likeliest move of one annual deviation that lowers it. NaN where none does. */
  readonly away: readonly Float64Array[];
}

/** From 2d equally likely moves that have the mean and the covariance of the spots' next instant. */
export function waitingAt({ contract, model }: ContractInModel, points: Points): Waiting {
  const [{ count, spots }, rate] = [points, model.rate(0, 0)];
  const { absoluteVols, drifts } = motionAt(model, points);
  const [now, length] = [exerciseValuesOf(contract, points), Math.sqrt(spots.length * INSTANT)];
  const [drift, variance] = [new Float64Array(count), new Float64Array(count)];
  const [away, moved] = [0, 1].map(() => spots.map(() => new Float64Array(count)));
  for (const loadings of factorsOf(model.correlation)) {
    const [up, down] = [length, -length].map((shock) => {
      moved.forEach((column, i) => {
        column.set(spots[i].subarray(0, count));
        addScaled(column, INSTANT, drifts[i]);
        addScaled(column, shock * loadings[i], absoluteVols[i]);
      });
      return exerciseValuesOf(contract, { count, spots: moved });
    });
    for (let point = 0; point < count; point++) {
      drift[point] += (up[point] + down[point] - 2 * now[point]) / (2 * length ** 2);
      down[point] = (down[point] - up[point]) / (2 * length);
      variance[point] += down[point] ** 2;
    }
    away.forEach((column, i) => addScaled(column, loadings[i], down));
  }
  const [cost, trend] = [new Float64Array(count), new Float64Array(count)];
  for (let point = 0; point < count; point++) {
    const [net, vol] = [rate * now[point] - drift[point], Math.sqrt(variance[point])];
    const roundoff = (16 * Number.EPSILON * (contract.size + Math.abs(now[point]))) / INSTANT;
    cost[point] = Math.abs(net) > roundoff ? net : 0;
    trend[point] = drift[point] / vol;
    for (let i = 0; i < spots.length; i++) away[i][point] *= absoluteVols[i][point] / vol;
  }
  return { cost, trend, away };
}

/** Independent factors that make up a correlation matrix, which may be singular: `factors[factor][asset]`. */
const factorsOf = memoizeLast((correlation: Model["correlation"]): number[][] => {
  const size = correlation.length;
  const { values, vectors } = symmetricEigen({ rows: size, cols: size, data: Float64Array.from(correlation.flat()) });
  return Array.from(values, (strength, factor) =>
    correlation.map((_, asset) => Math.sqrt(Math.max(strength, 0)) * vectors.data[asset * size + factor]),
  );
});
