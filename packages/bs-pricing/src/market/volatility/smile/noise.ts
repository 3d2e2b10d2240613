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
