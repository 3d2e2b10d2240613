import type { Axis } from "../../../field/field";
import type { Volatility } from "../../../model/model";
import { FEWEST_VOL_SAMPLES } from "../tuning";

/** Stands in for zero, which has no inverse. */
const LEAST_VARIANCE = 1e-30;

/** An asset's σ² and σ, as the differences at each node meet them. */
export interface NodeVols {
  readonly variances: Float64Array;
  readonly vols: Float64Array;
}

/**
 * The coefficients on an axis in the log-spot. A second difference is the mean of V″ under a hat function, so it is the
 * equation over σ² that must be averaged. Then a table's features between the nodes count as they should.
 */
export function nodeVols(vol: Volatility, { start, step, size }: Axis, from: number, to: number): NodeVols {
  const [variances, vols] = [new Float64Array(size), new Float64Array(size)];
  if (vol.constant !== undefined)
    return { variances: variances.fill(vol.constant ** 2), vols: vols.fill(vol.constant) };
  const [varianceAt, perStep] = [vol.meanVariance(from, to), Math.max(2, Math.ceil(FEWEST_VOL_SAMPLES / size))];
  if (!vol.variesInSpot) {
    const variance = varianceAt(Math.exp(start));
    return { variances: variances.fill(variance), vols: vols.fill(Math.sqrt(variance)) };
  }
  const inverseVols = new Float64Array((size + 1) * perStep).map((_, sample) => {
    const variance = varianceAt(Math.exp(start + (sample / perStep - 1) * step));
    return 1 / Math.sqrt(Math.max(variance, LEAST_VARIANCE));
  });
  for (let node = 0; node < size; node++) {
    let [inverses, squares] = [0, 0];
    for (let offset = 1 - perStep; offset < perStep; offset++) {
      const hat = perStep - Math.abs(offset);
      const inverse = inverseVols[(node + 1) * perStep + offset];
      inverses += hat * inverse;
      squares += hat * inverse * inverse;
    }
    variances[node] = perStep ** 2 / squares;
    vols[node] = inverses / squares;
  }
  return { variances, vols };
}

/** The shortest distance in the log-spot over which a vol changes by its own size, between two spots. */
export function steepestLength(vol: Volatility, maturity: number, lowest: number, highest: number): number {
  const [{ spots }, varianceAt] = [vol, vol.meanVariance(0, maturity)];
  const vols = spots.map((spot) => Math.sqrt(varianceAt(spot)));
  const lengths = spots.slice(1).map((spot, k) => {
    const change = Math.abs(vols[k + 1] - vols[k]) / (Math.max(vols[k + 1], vols[k]) || 1);
    return spot > lowest && spots[k] < highest ? Math.log(spot / spots[k]) / change : Infinity;
  });
  return Math.min(Infinity, ...lengths);
}
