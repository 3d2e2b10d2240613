import { constantFunction, type StepFunction } from "../../numerics/step-function";

/**
 * Continuously compounded zero rates, or discount factors, at ascending times after today. The logarithm of the
 * discount factor is linear between those pillars, and the last forward rate goes on beyond them.
 */
export type Curve =
  | { readonly times: readonly number[]; readonly zeroRates: readonly number[] }
  | { readonly times: readonly number[]; readonly discountFactors: readonly number[] };

/** The forward rate up to each pillar, from the one before or from today. */
export function forwardRatesOf(curve: Curve): number[] {
  const { times } = curve;
  const integrals =
    "zeroRates" in curve
      ? curve.zeroRates.map((rate, k) => rate * times[k])
      : curve.discountFactors.map((factor) => -Math.log(factor));
  const first = "zeroRates" in curve ? curve.zeroRates[0] : integrals[0] / times[0];
  return times.map((time, k) => (k === 0 ? first : (integrals[k] - integrals[k - 1]) / (time - times[k - 1])));
}

/** The instantaneous forward rate against time, with a knot at each pillar but the last. */
export function forwardCurveOf(rate: number | Curve): StepFunction {
  if (typeof rate === "number") return constantFunction(rate);
  return { knots: rate.times.slice(0, -1), values: forwardRatesOf(rate) };
}

export function zeroRatesOf(curve: Curve): readonly number[] {
  return "zeroRates" in curve
    ? curve.zeroRates
    : curve.discountFactors.map((factor, k) => -Math.log(factor) / curve.times[k]);
}
