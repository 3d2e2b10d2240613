import { OUTLIER } from "./tuning";

/** The median of |z| for a normal z. */
const MEDIAN_DEVIATION = 0.6745;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The standard deviation of the part of some misses that is noise: what is smooth cancels in second differences. */
export function noiseIn(misses: Float64Array): number {
  if (misses.length < 3) return 0;
  const sizes = Array.from(misses.subarray(2), (miss, at) => Math.abs(miss - 2 * misses[at + 1] + misses[at]));
  return median(sizes) / (MEDIAN_DEVIATION * Math.sqrt(6));
}

/** Huber's loss: a large miss pulls no harder than a moderate one. */
export function huber(miss: number, noise: number): { cost: number; weight: number } {
  const size = Math.abs(miss) / noise;
  const capped = Math.min(size, OUTLIER);
  return { cost: capped * (2 * size - capped), weight: (size > OUTLIER ? OUTLIER / size : 1) / noise ** 2 };
}

/** Cauchy's loss: the larger a miss, the less it pulls. */
export function cauchy(miss: number, noise: number): { cost: number; weight: number } {
  const excess = (miss / (OUTLIER * noise)) ** 2;
  return { cost: OUTLIER ** 2 * Math.log1p(excess), weight: 1 / ((1 + excess) * noise ** 2) };
}
