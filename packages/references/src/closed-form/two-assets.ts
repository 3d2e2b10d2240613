import { bivariateNormal } from "../numerics/bivariate-normal";
import { exchangeValue, moneyness } from "./black-scholes";

/** Two amounts paid at maturity: their values today, the deviations of their logs, and their correlation. */
export interface Pair {
  readonly values: readonly number[];
  readonly deviations: readonly number[];
  readonly rho: number;
}

export function ratioDeviation({ deviations: [first, second], rho }: Pair): number {
  return Math.sqrt(Math.max(0, (first - second) ** 2 + 2 * (1 - rho) * first * second));
}

/** An option on the sum of two amounts at a zero strike (Margrabe 1978). */
export function margrabe(sign: number, pair: Pair): number {
  return exchangeValue(sign, pair.values[0], -pair.values[1], ratioDeviation(pair));
}

/**
 * An option on the greater (`side` 1) or the lesser (−1) of two positive amounts (Stulz 1982). `cash` is today's
 * value of the strike. Both amounts, and their ratio, must be random.
 */
export function stulz(sign: number, side: number, cash: number, pair: Pair): number {
  const { values, deviations, rho } = pair;
  const spread = ratioDeviation(pair);
  const d1 = values.map((value, i) => moneyness(value, cash, deviations[i]));
  const [first, second] = values.map((value, i) => {
    const ahead = moneyness(value, values[1 - i], spread);
    const link = (deviations[i] - rho * deviations[1 - i]) / spread;
    return value * bivariateNormal(sign * d1[i], side * ahead, sign * side * link);
  });
  // The greater is below the strike, or the lesser above it, only if both are.
  const both = bivariateNormal(-side * (d1[0] - deviations[0]), -side * (d1[1] - deviations[1]), rho);
  return sign * (first + second - cash * (sign === side ? 1 - both : both));
}
