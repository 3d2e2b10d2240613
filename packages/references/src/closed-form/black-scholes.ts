import { normalCdf, normalDensity } from "../numerics/normal";
import { demand, refuseFeatures } from "../problem/check";
import { unreadFormulaFeatures } from "../problem/unread-fields";

/** A European option on one asset. Times are years; rates, yields and vols are annual decimals. */
export interface BlackScholesInputs {
  readonly type: "call" | "put";
  readonly spot: number;
  readonly strike: number;
  readonly maturity: number;
  readonly vol: number;
  readonly rate: number;
  /** @defaultValue 0 */
  readonly dividend?: number;
}

/** Each Greek is a derivative by one unit of its input; `theta` is ∂V/∂t a year. */
export interface BlackScholesValue {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
  readonly theta: number;
  readonly vega: number;
  readonly rho: number;
  readonly dividendRho: number;
}

/**
 * The price and Greeks of Black and Scholes (1973), with Merton's dividend yield.
 *
 * @example
 * const { price, delta } = blackScholes({ type: "call", spot: 100, strike: 95, maturity: 1, vol: 0.2, rate: 0.03 });
 * @throws RangeError if the spot is not positive, or the vol or the maturity is negative.
 */
export function blackScholes(inputs: BlackScholesInputs): BlackScholesValue {
  const { type, spot, strike, maturity, vol, rate, dividend = 0 } = inputs;
  refuseFeatures("blackScholes", unreadFormulaFeatures(inputs), "It takes a plain option and a flat rate.");
  demand(spot > 0 && vol >= 0 && maturity >= 0, "spot must be positive, and vol and maturity zero or more");
  const sign = type === "call" ? 1 : -1;
  const share = spot * Math.exp(-dividend * maturity);
  const cash = strike * Math.exp(-rate * maturity);
  const deviation = vol * Math.sqrt(maturity);
  const d1 = moneyness(share, cash, deviation);
  const shareLeg = sign * share * normalCdf(sign * d1);
  const cashLeg = sign * cash * normalCdf(sign * (d1 - deviation));
  const gamma = deviation > 0 ? (share * normalDensity(d1)) / (spot * spot * deviation) : 0;
  return {
    price: shareLeg - cashLeg,
    delta: shareLeg / spot,
    gamma,
    theta: dividend * shareLeg - rate * cashLeg - 0.5 * (vol * spot) ** 2 * gamma,
    vega: share * normalDensity(d1) * Math.sqrt(maturity),
    rho: maturity * cashLeg,
    dividendRho: -maturity * shareLeg,
  };
}

/** The value of (sign · (A − B))⁺, from today's values of A and B and the deviation of ln(A / B) at maturity. */
export function exchangeValue(sign: number, a: number, b: number, deviation: number): number {
  if (a < 0) return exchangeValue(-sign, -a, -b, deviation);
  const d1 = moneyness(a, b, deviation);
  return sign * (a * normalCdf(sign * d1) - b * normalCdf(sign * (d1 - deviation)));
}

/** The d₁ of the formula, infinite where the outcome is sure. */
export function moneyness(a: number, b: number, deviation: number): number {
  if (b <= 0) return Infinity;
  if (deviation === 0) return a === b ? 0 : Math.sign(a - b) * Infinity;
  return Math.log(a / b) / deviation + deviation / 2;
}
