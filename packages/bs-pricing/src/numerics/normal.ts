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

// Acklam's rational approximations, highest power first.
const CENTRAL = {
  top: [
    -39.69683028665376, 220.9460984245205, -275.9285104469687, 138.357751867269, -30.66479806614716, 2.506628277459239,
  ],
  bottom: [-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1],
};
const TAIL = {
  from: 0.02425,
  top: [
    -0.007784894002430293, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968,
    2.938163982698783,
  ],
  bottom: [0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1],
};

/** The z below which a share of the normal distribution lies, to 1.2e-9 of itself. */
export function normalQuantile(share: number): number {
  const tail = Math.min(share, 1 - share);
  if (tail >= TAIL.from) {
    const q = share - 0.5;
    return (q * polynomial(CENTRAL.top, q * q)) / polynomial(CENTRAL.bottom, q * q);
  }
  const q = Math.sqrt(-2 * Math.log(tail));
  return ((share < 0.5 ? 1 : -1) * polynomial(TAIL.top, q)) / polynomial(TAIL.bottom, q);
}

function polynomial(coefficients: readonly number[], x: number): number {
  let value = 0;
  for (let at = 0; at < coefficients.length; at++) value = value * x + coefficients[at];
  return value;
}
