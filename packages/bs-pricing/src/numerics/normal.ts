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

// Hart's rational approximation (Computer Approximations, 1968), highest power first.
const TAIL_TOP = [
  0.0352624965998911, 0.700383064443688, 6.37396220353165, 33.912866078383, 112.079291497871, 221.213596169931,
  220.206867912376,
];
const TAIL_BOTTOM = [
  0.0883883476483184, 1.75566716318264, 16.064177579207, 86.7807322029461, 296.564248779674, 637.333633378831,
  793.826512519948, 440.413735824752,
];

/** The normal distribution function. Its lower tail is accurate relative to its own size. */
export function normalCdf(z: number): number {
  const x = Math.abs(z);
  const tail = x > 38 ? 0 : (Math.exp(-0.5 * x * x) * polynomial(TAIL_TOP, x)) / polynomial(TAIL_BOTTOM, x);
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
