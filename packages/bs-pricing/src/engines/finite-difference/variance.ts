import type { LocalVolatility, Market } from "../../market/market";
import type { Axis } from "../../surface/field";

type Volatility = Market["vols"][number];

/** A table is sampled at least this often along an axis, so that no feature of it hides between a coarse grid's nodes. */
const FEWEST_SAMPLES = 2048;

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

/**
 * The variance that a second difference meets at each node of an axis in the log-spot. That difference is the mean of
 * V″ under a hat function and σ²V″ is smooth, so the harmonic mean of σ² keeps a table's kinks from costing accuracy.
 */
export function nodeVariances(vol: Volatility, { start, step, size }: Axis, from: number, to: number): Float64Array {
  if (typeof vol === "number") return new Float64Array(size).fill(vol ** 2);
  const [varianceAt, perStep] = [meanVariance(vol, from, to), Math.max(2, Math.ceil(FEWEST_SAMPLES / size))];
  const inverses = new Float64Array((size + 1) * perStep);
  for (let sample = 0; sample < inverses.length; sample++) {
    inverses[sample] = 1 / varianceAt(Math.exp(start + (sample / perStep - 1) * step));
  }
  return new Float64Array(size).map((_, node) => {
    let sum = 0;
    for (let offset = 1 - perStep; offset < perStep; offset++) {
      sum += (perStep - Math.abs(offset)) * inverses[(node + 1) * perStep + offset];
    }
    return perStep ** 2 / sum;
  });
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
