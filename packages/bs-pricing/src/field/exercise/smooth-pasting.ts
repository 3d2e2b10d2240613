// At an exercise boundary the time value u (the value less the exercise value) and its gradient vanish, and the equation
// fixes its Hessian: 2c n nᵀ / (nᵀ A n), for the cost of waiting c, the normal n and the spots' covariance A. Between
// there and a point where u is known, a Hessian that is quadratic along the line fits both ends, and places the boundary.
import type { Model } from "../../model/model";
import { addScaled } from "../../numerics/vectors";
import type { Derivatives } from "../derivatives";

/** One vector per point, as `columns[asset][point]`. */
type Columns = readonly Float64Array[];

/** The time value at some anchors, each seen along a direction that leads away from the boundary. */
export interface Anchors extends Derivatives {
  readonly slope: Float64Array;
  readonly bend: Float64Array;
  /** The Hessian times the direction. */
  readonly turn: Columns;
  /** The boundary's, scaled so that its product with the direction is 1. */
  readonly normal: Columns;
}

/** Where each anchor's boundary lies. */
export interface Pasting {
  /** From the boundary to the anchor, in multiples of the direction. NaN if no boundary fits. */
  readonly length: Float64Array;
  /** The second derivative at the boundary, along the direction. */
  readonly edge: Float64Array;
}

export function anchorsOf(timeValue: Derivatives, directions: Columns): Anchors {
  const { value, delta, gamma } = timeValue;
  const turn = gamma.map((row) => dots(row, directions));
  const [slope, bend] = [dots(delta, directions), dots(turn, directions)];
  // The gradient of √u is smooth across the boundary, so it can be followed back there.
  const normal = delta.map((column, i) =>
    column.map(
      (entry, at) => (entry - (2 * value[at] * (turn[i][at] - (bend[at] * entry) / slope[at])) / slope[at]) / slope[at],
    ),
  );
  return { ...timeValue, slope, bend, turn, normal };
}

/** The cost of waiting and the vols are those at the boundary. */
export function pastingOf(
  { value, slope, bend, normal }: Anchors,
  cost: Float64Array,
  absoluteVols: Columns,
  correlation: Model["correlation"],
): Pasting {
  const loadings = normal.map((column, i) => column.map((entry, at) => entry * absoluteVols[i][at]));
  const mixed = correlation.map((row) => {
    const sum = new Float64Array(cost.length);
    row.forEach((rho, j) => addScaled(sum, rho, loadings[j]));
    return sum;
  });
  const edge = dots(loadings, mixed).map((variance, at) => (2 * cost[at]) / variance);
  // Simpson's rule for the slope and the value, less the unknown Hessian halfway: 12 u − 6 u′ L + (u″ − u″₀) L² = 0.
  const length = value.map((u, at) =>
    u > 0 && slope[at] > 0 && edge[at] > 0
      ? (12 * u) / (3 * slope[at] + Math.sqrt(9 * slope[at] ** 2 - 12 * u * (bend[at] - edge[at])))
      : NaN,
  );
  return { length, edge };
}

/** Adds the time value at these distances from the boundary. At a negative one, that is its smooth continuation. */
export function addTimeValue(
  total: Derivatives,
  anchors: Anchors,
  { length, edge }: Pasting,
  distances: Float64Array,
): void {
  const { delta, gamma, slope, bend, turn, normal } = anchors;
  const bulge = new Float64Array(delta.length);
  distances.forEach((distance, at) => {
    // A bulge is how far something lies, halfway, off the straight line between its ends: here `bend`, and then `turn`.
    const [x, along] = [distance / length[at], 1.5 * (slope[at] / length[at] - (edge[at] + bend[at]) / 2)];
    total.value[at] += distance ** 2 * (edge[at] / 2 + ((bend[at] - edge[at]) * x) / 6 + (along * x * (2 - x)) / 3);
    for (let i = 0; i < bulge.length; i++) {
      const [n, end] = [normal[i][at], turn[i][at]];
      bulge[i] = 1.5 * (delta[i][at] / length[at] - (edge[at] * n + end) / 2);
      total.delta[i][at] += distance * (edge[at] * n * (1 - x / 2) + (end * x) / 2 + bulge[i] * x * (2 - (4 * x) / 3));
      for (let j = 0; j <= i; j++) {
        const m = normal[j][at];
        const halfway = bulge[i] * m + n * bulge[j] - along * n * m;
        total.gamma[i][j][at] += (1 - x) * edge[at] * n * m + x * gamma[i][j][at] + 4 * x * (1 - x) * halfway;
      }
    }
  });
}

/** Each point's inner product. */
export function dots(a: Columns, b: Columns): Float64Array {
  const sums = new Float64Array(a[0].length);
  a.forEach((column, i) => {
    for (let at = 0, other = b[i]; at < sums.length; at++) sums[at] += column[at] * other[at];
  });
  return sums;
}
