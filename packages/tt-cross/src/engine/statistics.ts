import { norm, type TensorTrain } from "@fullgrid/tt-core";

/** A sample whose values are this far below the largest has missed where the function lives. */
const PEAKED = 1e-2;

/** Infinite where a train has overflowed to NaN, so that no comparison passes by default. */
export function distance(a: number, b: number): number {
  return Number.isNaN(a - b) ? Infinity : Math.abs(a - b);
}

export function largestOf(sizes: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < sizes.length; at++) largest = Math.max(largest, Math.abs(sizes[at]));
  return largest;
}

/** The places of the `count` highest scores, highest first. */
export function highest(scores: Float64Array, count: number): number[] {
  const least = scores.toSorted()[Math.max(0, scores.length - count)];
  const places: number[] = [];
  for (let place = 0; place < scores.length; place++) if (scores[place] >= least) places.push(place);
  return places.sort((a, b) => scores[b] - scores[a] || a - b).slice(0, count);
}

/** The share of the values that equal the most common one. */
export function commonestShare(values: Float64Array): number {
  const sorted = values.toSorted();
  let longest = 0;
  for (let start = 0, at = 0; at < sorted.length; at++) {
    if (sorted[at] !== sorted[start]) start = at;
    longest = Math.max(longest, at - start + 1);
  }
  return longest / sorted.length;
}

/** The root mean square, with its mean raised by some standard errors. Safe from overflow and underflow. */
export function rootMeanSquare(values: Float64Array, standardErrors = 0): number {
  const largest = largestOf(values);
  if (largest === 0 || largest === Infinity) return largest;
  let [second, fourth] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    const square = (values[at] / largest) ** 2;
    second += square / values.length;
    fourth += (square * square) / values.length;
  }
  const variance = Math.max(0, fourth - second ** 2) / values.length;
  return largest * Math.sqrt(second + standardErrors * Math.sqrt(variance));
}

/** A function's root mean square. A random sample misses a narrow peak, but an approximation knows of it. */
export function typicalSize(sample: Float64Array, largest: number, ofApproximation: () => number): number {
  const sampled = rootMeanSquare(sample);
  return sampled >= PEAKED * largest ? sampled : Math.max(sampled, Math.min(largest, ofApproximation()) || 0);
}

/** Whether a quarter of a random sample is negligible beside the largest value, as between narrow peaks. */
export function isPeaked(sample: Float64Array, largest: number): boolean {
  return 4 * sample.filter((value) => Math.abs(value) < PEAKED * largest).length > sample.length;
}

/** The norm of a train whose squared entries each count with a product of weights. */
export function weightedNorm({ cores }: TensorTrain, weightOf: (mode: number, index: number) => number): number {
  const weighted = cores.map((core, mode) => ({
    ...core,
    data: core.data.map((value, at) => value * Math.sqrt(weightOf(mode, Math.floor(at / core.right) % core.size))),
  }));
  return norm({ cores: weighted });
}

/** A ratio in which no error at all is none, whatever the scale. */
export function relativeTo(scale: number, error: number): number {
  return error === 0 ? 0 : error / scale;
}
