/** Fills an array with standard normal draws (Marsaglia's polar method). */
export function fillNormal(out: Float64Array, random: () => number): Float64Array {
  for (let at = 0; at < out.length;) {
    const u = 2 * random() - 1;
    const v = 2 * random() - 1;
    const square = u * u + v * v;
    if (square >= 1 || square === 0) continue;
    const factor = Math.sqrt((-2 * Math.log(square)) / square);
    out[at++] = u * factor;
    if (at < out.length) out[at++] = v * factor;
  }
  return out;
}

/** The normal distribution function to 7.5e-8 (Abramowitz and Stegun 26.2.17): enough to place a sample. */
export function normalShare(z: number): number {
  const t = 1 / (1 + 0.2316419 * Math.abs(z));
  const series = t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  const tail = (Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI)) * series;
  return z > 0 ? 1 - tail : tail;
}
