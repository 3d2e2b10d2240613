// Black's formula for the option that is out of the money, on a forward of one. `moneyness` is ln(strike / forward),
// and `deviation` is the vol times the root of the time.

import { normalCdf } from "./normal";

/** Newton's method squares its error, so a relative step this small leaves only roundoff. */
const LAST_STEP = 1e-8;
const MOST_STEPS = 60;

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
