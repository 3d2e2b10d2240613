import type { Simulation } from "./simulate";

export interface Estimate {
  readonly mean: number;
  /** The standard deviation between scrambles, which is the standard error of one. */
  readonly deviation: number;
  /** Three standard errors of the mean. */
  readonly uncertainty: number;
}

/** An estimate is trusted to this many standard errors. */
export const STANDARD_ERRORS = 3;

/** A function of the starts' prices, over the independent scrambles. */
export function estimate(
  { prices }: Pick<Simulation, "prices">,
  quantity: (prices: readonly number[]) => number,
): Estimate {
  const values = prices.map(quantity);
  const mean = values.reduce((a, b) => a + b) / values.length;
  const deviation = Math.hypot(...values.map((value) => value - mean)) / Math.sqrt(values.length - 1);
  return { mean, deviation, uncertainty: (STANDARD_ERRORS * deviation) / Math.sqrt(values.length) };
}
