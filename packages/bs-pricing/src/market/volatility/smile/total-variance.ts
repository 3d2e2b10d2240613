// Total variances of the martingale y of `Frame`. At one level they compare across expiries, even over a dividend.
import { levelOf, type Quote, type Slice, smileOf } from "./slices";

/** The total variance of y at a level, for each unit of the squared implied vol there. To leading order in the vol. */
export function varianceScaleOf({ time, paid }: Slice, level: number): number {
  return (time * (1 - paid) * (level - paid)) / level;
}

/** That of a slice, whose vols are linear between its quotes and flat beyond them. */
export function varianceAt(slice: Slice, level: number): number {
  if (level <= slice.paid) return 0;
  const vol = smileOf(slice.quotes)(Math.log((level - slice.paid) / (1 - slice.paid)));
  return vol ** 2 * varianceScaleOf(slice, level);
}

export function varianceOf(slice: Slice, { strike, vol }: Quote): number {
  return vol ** 2 * varianceScaleOf(slice, levelOf(slice, strike));
}

/** The same quote, with the vol that gives a total variance. */
export function withVariance(slice: Slice, quote: Quote, variance: number): Quote {
  return { ...quote, vol: Math.sqrt(variance / varianceScaleOf(slice, levelOf(slice, quote.strike))) };
}
