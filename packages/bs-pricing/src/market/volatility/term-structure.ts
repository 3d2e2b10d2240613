import type { StepFunction } from "../../numerics/step-function";

/** Implied vols against expiry. Total variance is linear between them, and the last forward variance goes on. */
export interface TermStructure {
  /** Years from today, ascending. */
  readonly times: readonly number[];
  /** Annual decimals. */
  readonly implied: readonly number[];
}

/** The variance a year up to each expiry, from the one before or from today. It is negative where the total falls. */
export function forwardVariancesOf({ times, implied }: TermStructure): number[] {
  return implied.map((vol, k) =>
    k === 0 ? vol ** 2 : (vol ** 2 * times[k] - implied[k - 1] ** 2 * times[k - 1]) / (times[k] - times[k - 1]),
  );
}

/** The instantaneous vol against time, with a knot at each expiry but the last. */
export function forwardVolsOf(term: TermStructure): StepFunction {
  const values = forwardVariancesOf(term).map((variance) => Math.sqrt(Math.max(variance, 0)));
  return { knots: term.times.slice(0, -1), values };
}

/** The nearest term structure in which no instantaneous vol is below a floor. */
export function flooredTerm(term: TermStructure, floor: number): TermStructure {
  const [{ times }, variances] = [term, forwardVariancesOf(term)];
  if (variances.every((variance) => variance >= floor ** 2)) return term;
  let total = 0;
  const implied = variances.map((variance, k) => {
    total += Math.max(variance, floor ** 2) * (times[k] - (times[k - 1] ?? 0));
    return Math.sqrt(total / times[k]);
  });
  return { times, implied };
}
