import type { LocalVolatility, Market } from "../../../market/market";
import type { Axis } from "../../../field/field";

type Volatility = Market["vols"][number];

/** A table is sampled at least this often along an axis, so that no feature of it hides between a coarse grid's nodes. */
const FEWEST_SAMPLES = 2048;
/** Stands in for zero, which has no inverse. */
const LEAST_VARIANCE = 1e-30;

/** The mean of σ² from one time to another, as a function of the spot. Exact, as a table is bilinear between nodes. */
export function meanVariance(vol: Volatility, from: number, to: number): (spot: number) => number {
  if (typeof vol === "number") return () => vol ** 2;
  const times = [from, ...vol.times.filter((time) => time > from && time < to), to];
  const rows = times.map((time) => rowAt(vol, time));
  const meanProduct = (i: number, j: number): number =>
    rows.slice(1).reduce((sum, end, k) => {
      const [start, share] = [rows[k], to > from ? (times[k + 1] - times[k]) / (to - from) : 1];
      return sum + (share * (start[i] * (2 * start[j] + end[j]) + end[i] * (start[j] + 2 * end[j]))) / 6;
    }, 0);
  const squares = vol.spots.map((_, column) => meanProduct(column, column));
  const products = vol.spots.map((_, column) => meanProduct(column, Math.min(column + 1, vol.spots.length - 1)));
  return (spot) => {
    const { below, above, share } = bracket(vol.spots, spot);
    return (1 - share) ** 2 * squares[below] + 2 * share * (1 - share) * products[below] + share ** 2 * squares[above];
  };
}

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
  if (typeof vol === "number") return { variances: variances.fill(vol ** 2), vols: vols.fill(vol) };
  const [varianceAt, perStep] = [meanVariance(vol, from, to), Math.max(2, Math.ceil(FEWEST_SAMPLES / size))];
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
  if (typeof vol === "number") return Infinity;
  const [{ spots }, varianceAt] = [vol, meanVariance(vol, 0, maturity)];
  const vols = spots.map((spot) => Math.sqrt(varianceAt(spot)));
  const lengths = spots.slice(1).map((spot, k) => {
    const change = Math.abs(vols[k + 1] - vols[k]) / (Math.max(vols[k + 1], vols[k]) || 1);
    return spot > lowest && spots[k] < highest ? Math.log(spot / spots[k]) / change : Infinity;
  });
  return Math.min(Infinity, ...lengths);
}

/** Whether the equation's coefficients on a grid with these drifts change as time passes. */
export function variesInTime({ vols }: Market, drifts: readonly number[]): boolean {
  return vols.some(
    (vol, asset) =>
      typeof vol !== "number" &&
      (drifts[asset] !== 0 || vol.values.some((row) => row.some((value, column) => value !== vol.values[0][column]))),
  );
}

/** Where a point lies among ascending nodes. Beyond them it counts as the nearest. */
export function bracket(nodes: readonly number[], at: number): { below: number; above: number; share: number } {
  let [below, above] = [0, nodes.length - 1];
  if (at <= nodes[below]) return { below, above: below, share: 0 };
  if (at >= nodes[above]) return { below: above, above, share: 0 };
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (nodes[middle] > at) above = middle;
    else below = middle;
  }
  return { below, above, share: (at - nodes[below]) / (nodes[above] - nodes[below]) };
}

function rowAt({ times, values }: LocalVolatility, time: number): number[] {
  const { below, above, share } = bracket(times, time);
  return values[below].map((value, column) => (1 - share) * value + share * values[above][column]);
}
