import { constantFunction, type StepFunction } from "../../numerics/step-function";

/**
 * Continuously compounded zero rates, or discount factors, at ascending times after today. The logarithm of the
 * discount factor is linear between those pillars, and the last forward rate goes on beyond them.
 */
export type Curve =
  | { readonly times: readonly number[]; readonly zeroRates: readonly number[] }
  | { readonly times: readonly number[]; readonly discountFactors: readonly number[] };

/** Forward rates this close differ by rounding alone, as those of a flat curve do. */
const SAME_RATE = 1e-12;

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

/** The instantaneous forward rate against time. It has a knot only where it changes. */
export function forwardCurveOf(rate: number | Curve): StepFunction {
  if (typeof rate === "number") return constantFunction(rate);
  const forwards = forwardRatesOf(rate);
  const [knots, values]: number[][] = [[], [forwards[0]]];
  forwards.forEach((forward, k) => {
    if (Math.abs(forward - values[values.length - 1]) <= SAME_RATE) return;
    knots.push(rate.times[k - 1]);
    values.push(forward);
  });
  return { knots, values };
}
