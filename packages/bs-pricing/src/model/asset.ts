import { ownRateOf, yieldOf } from "../market/carry";
import { forwardCurveOf } from "../market/curves/curve";
import { type CashDividend, cashOf } from "../market/dividends/dividends";
import type { Market } from "../market/market";
import { cashBetween } from "../market/underlying";
import { isSmiles } from "../market/volatility/vols";
import { addSteps, type StepFunction } from "../numerics/step-function";
import { agedSteps, type Pillars, tidySteps } from "./curves";
import { type OwnVolatility, volatilityOf } from "./volatility";

/** From when, and until when, a market is seen. Both are in years from its own date. */
export interface View {
  readonly elapsed: number;
  readonly horizon: number;
  readonly pillars: Pillars;
}

/** How one asset moves, in the payment currency's measure. */
export interface Asset {
  readonly vol: OwnVolatility;
  /** The payment currency's rate less the carry. For a quanto that is more than its dividends. */
  readonly yield: StepFunction;
  /** Those until the horizon. */
  readonly cash: readonly CashDividend[];
  readonly isEscrowed: boolean;
  /** As `Model.quantoDrift`. */
  readonly quantoDrift: number;
}

export function assetOf(market: Market, asset: number, { elapsed, horizon, pillars }: View): Asset {
  const [vols, quanto] = [market.vols[asset], market.quanto?.[asset]];
  const seen = (steps: StepFunction): StepFunction => agedSteps(tidySteps(steps, pillars), elapsed);
  const vol = volatilityOf(vols, elapsed, pillars);
  const cash = cashBetween(cashOf(market.dividends[asset]), elapsed, horizon).map(({ time, amount }) => ({
    time: time - elapsed,
    amount,
  }));
  // Quoted smiles set the law of the whole spot, whatever part of it is said to be at risk.
  const isEscrowed = market.dividendModel === "escrowed" && cash.length > 0 && !isSmiles(vols);
  const own = { vol, yield: seen(forwardCurveOf(yieldOf(market, asset))), cash, isEscrowed, quantoDrift: 0 };
  if (!quanto) return own;

  const gap = addSteps(seen(forwardCurveOf(market.rate)), -1, seen(ownRateOf(market, asset)));
  const [foreign, covariance] = [addSteps(own.yield, 1, gap), quanto.correlation * quanto.fxVol];
  return vol.steps && !isEscrowed
    ? { ...own, yield: addSteps(foreign, covariance, vol.steps) }
    : { ...own, yield: foreign, quantoDrift: -covariance };
}
