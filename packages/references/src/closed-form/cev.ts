import { demand, refuseFeatures } from "../problem/check";
import { unreadFormulaFeatures } from "../problem/unread-fields";
import { blackScholes, type BlackScholesInputs } from "./black-scholes";

/** The local vol at a spot S is `vol · (S / spot)^(elasticity − 1)`, and an asset that reaches zero stays there. */
export interface CevInputs extends BlackScholesInputs {
  /** At most 1, which is Black-Scholes. */
  readonly elasticity: number;
}

/**
 * A European option under constant elasticity of variance (Cox 1975, in the form of Schroder 1989).
 *
 * @example
 * cevPrice({ type: "put", spot: 100, strike: 90, maturity: 1, vol: 0.3, rate: 0.02, elasticity: 0.5 });
 * @throws RangeError if the elasticity is above 1, or so near it that the series is too long to sum.
 */
export function cevPrice(inputs: CevInputs): number {
  const { type, spot, strike, maturity, vol, rate, dividend = 0, elasticity } = inputs;
  refuseFeatures("cevPrice", unreadFormulaFeatures(inputs), "It takes a plain option and a flat rate.");
  demand(elasticity <= 1, `elasticity must be at most 1, not ${elasticity}`);
  const lognormal = blackScholes(inputs).price;
  if (elasticity === 1 || vol * maturity === 0 || strike <= 0) return lognormal;

  const power = 1 - elasticity;
  const decay = 2 * (rate - dividend) * power * maturity;
  const variance = (vol * power) ** 2 * maturity * (decay === 0 ? 1 : -Math.expm1(-decay) / decay);
  const [share, cash] = [spot * Math.exp(-dividend * maturity), strike * Math.exp(-rate * maturity)];
  const [atSpot, atStrike] = [1 / variance, (cash / share) ** (2 * power) / variance];
  demand(Math.max(atSpot, atStrike) < 1e10, "elasticity is too near 1, or the variance too small, for the CEV series");
  const call =
    share * (1 - noncentralChiSquare(atStrike, 2 + 1 / power, atSpot)) -
    cash * noncentralChiSquare(atSpot, 1 / power, atStrike);
  return type === "call" ? call : call - share + cash;
}

/** P(X ≤ x), as Σⱼ gⱼ · P(N ≤ j), with N Poisson of mean shift / 2 and gⱼ the terms of the incomplete gamma series. */
function noncentralChiSquare(x: number, freedom: number, shift: number): number {
  const [half, mean] = [x / 2, shift / 2];
  const reach = (centre: number): number => 10 * Math.sqrt(centre) + 40;
  let [total, below] = [0, 0];
  const first = Math.max(0, Math.floor(mean - reach(mean)));
  const last = mean + reach(mean);
  if (half - reach(half) - freedom / 2 > last) return 1;
  for (let j = first; j < half + reach(half); j++) {
    below += poissonTerm(j, mean);
    total += below * poissonTerm(j + freedom / 2, half);
  }
  return total;
}

/** mean^count · exp(−mean) / Γ(count + 1), by Stirling's series in a form that does not cancel. */
function poissonTerm(count: number, mean: number): number {
  if (count < 30) return (poissonTerm(count + 1, mean) * (count + 1)) / mean;
  const correction = (1 / 12 - (1 / 360 - 1 / (1260 * count * count)) / (count * count)) / count;
  return (
    Math.exp(count * Math.log1p((mean - count) / count) + count - mean - correction) / Math.sqrt(2 * Math.PI * count)
  );
}
