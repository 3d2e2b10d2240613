import { bivariateNormal } from "../numerics/bivariate-normal";
import { normalCdf, scaledNormalCdf } from "../numerics/normal";
import { breaksAround, integrate } from "../numerics/quadrature";
import { exchangeValue, moneyness } from "./black-scholes";

/** An option on a lognormal amount, and one continuous barrier on an asset that is correlated with it. */
export interface BarrierOption {
  readonly sign: number;
  /** Today's values of the amount, which is positive, and of the strike. */
  readonly share: number;
  readonly cash: number;
  /** Of the amount's log at maturity. */
  readonly deviation: number;
  readonly knock: "out" | "in";
  readonly rebate: number;
  /** The rate times the maturity. */
  readonly interest: number;
  /** The barrier's distance, and the drift away from it, in deviations of its asset at maturity. */
  readonly distance: number;
  readonly drift: number;
  /** Between the amount and the distance. */
  readonly rho: number;
}

/** By the method of images: Reiner and Rubinstein (1991) for one asset, Heynen and Kat (1994) for two. */
export function barrierValue(option: BarrierOption): number {
  const { sign, share, cash, deviation, distance, drift, rho, rebate, interest } = option;
  const d1 = moneyness(share, cash, deviation);
  // The chance of ending in the money untouched, under a measure that gives the barrier's asset the drift `away`.
  const paid = (d: number, away: number): number =>
    bivariateNormal(away + distance, sign * d, sign * rho) -
    bivariateNormal(away - distance, sign * (d - 2 * rho * distance), sign * rho, -2 * away * distance);
  const out = sign * (share * paid(d1, drift + rho * deviation) - cash * paid(d1 - deviation, drift));
  if (option.knock === "out") return out + (rebate === 0 ? 0 : rebate * valueOfTouch(option));
  return exchangeValue(sign, share, cash, deviation) - out + rebate * Math.exp(-interest) * (1 - touchedBy(1, option));
}

/** The chance of a touch within the given share of the option's life. */
function touchedBy(time: number, { distance, drift }: BarrierOption): number {
  const root = Math.sqrt(time);
  return (
    normalCdf(-(distance + drift * time) / root) +
    scaledNormalCdf(-2 * drift * distance, (drift * time - distance) / root)
  );
}

/** One unit paid at the touch. Integrated by parts, as the usual formula turns complex under some negative rates. */
function valueOfTouch(option: BarrierOption): number {
  const { interest, distance, drift } = option;
  const discounted = (time: number): number => Math.exp(-interest * time) * touchedBy(time, option);
  return discounted(1) + interest * integrate(discounted, breaksAround(0, 1, [0, -distance / drift]), 1e-15);
}
