// Black's formula for the option that is out of the money, on a forward of one. `moneyness` is ln(strike / forward),
// and `deviation` is the vol times the root of the time.

// Hart's rational approximation (Computer Approximations, 1968), highest power first.
const TAIL_TOP = [
  0.0352624965998911, 0.700383064443688, 6.37396220353165, 33.912866078383, 112.079291497871, 221.213596169931,
  220.206867912376,
];
const TAIL_BOTTOM = [
  0.0883883476483184, 1.75566716318264, 16.064177579207, 86.7807322029461, 296.564248779674, 637.333633378831,
  793.826512519948, 440.413735824752,
];

/** Newton's method squares its error, so a relative step this small leaves only roundoff. */
const LAST_STEP = 1e-8;
const MOST_STEPS = 60;

/** The normal distribution function. Its lower tail is accurate relative to its own size. */
export function normalCdf(z: number): number {
  const x = Math.abs(z);
  if (x > 38) return z > 0 ? 1 : 0;
  let top = 0;
  let bottom = 0;
  for (let at = 0; at < TAIL_TOP.length; at++) top = top * x + TAIL_TOP[at];
  for (let at = 0; at < TAIL_BOTTOM.length; at++) bottom = bottom * x + TAIL_BOTTOM[at];
  const tail = (Math.exp(-0.5 * x * x) * top) / bottom;
  return z > 0 ? 1 - tail : tail;
}

export function blackValue(moneyness: number, deviation: number): number {
  const sign = moneyness < 0 ? -1 : 1;
  const d1 = deviation / 2 - moneyness / deviation;
  return sign * (normalCdf(sign * d1) - Math.exp(moneyness) * normalCdf(sign * (d1 - deviation)));
}

/** The derivative of the value by the deviation. */
export function blackVega(moneyness: number, deviation: number): number {
  return Math.exp(-0.5 * (deviation / 2 - moneyness / deviation) ** 2) / Math.sqrt(2 * Math.PI);
}

/** The derivative of the value by the forward. */
export function blackDelta(moneyness: number, deviation: number): number {
  const sign = moneyness < 0 ? -1 : 1;
  return sign * normalCdf(sign * (deviation / 2 - moneyness / deviation));
}

/** Inverts `blackValue` by Newton's method on its logarithm, which is concave. The value must be within its bounds. */
export function impliedDeviation(moneyness: number, value: number, guess: number): number {
  let deviation = guess;
  for (let count = 0; count < MOST_STEPS; count++) {
    const reached = blackValue(moneyness, deviation);
    const step = reached > 0 ? (Math.log(value / reached) * reached) / blackVega(moneyness, deviation) : deviation;
    deviation += Math.min(Math.max(step, -deviation / 2), deviation);
    if (Math.abs(step) < LAST_STEP * deviation) break;
  }
  return deviation;
}
