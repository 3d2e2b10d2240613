import { addSteps, meanOver, type StepFunction } from "../numerics/step-function";
import { type Curve, forwardCurveOf } from "./curves/curve";
import { cashOf } from "./dividends/dividends";
import type { Market } from "./market";
import type { Underlying } from "./underlying";

/** The parts of a market that set its forwards. */
export type ForwardMarket = Pick<Market, "spots" | "dividends" | "rate" | "quanto">;

/** The forward rate of an asset's own currency. */
export function ownRateOf({ rate, quanto }: ForwardMarket, asset: number): StepFunction {
  return forwardCurveOf(quanto?.[asset]?.rate ?? rate);
}

/** An asset's continuous yield: as it was given, or as its forwards imply it. */
export function yieldOf(market: ForwardMarket, asset: number): number | Curve {
  const dividends = market.dividends[asset];
  if (typeof dividends === "number") return dividends;
  if ("yield" in dividends) return dividends.yield;
  const [rate, { times, forwards }] = [ownRateOf(market, asset), dividends];
  return {
    times,
    zeroRates: times.map((time, k) => meanOver(rate, 0, time) - Math.log(forwards[k] / market.spots[asset]) / time),
  };
}

export function underlyingOf(market: ForwardMarket, asset: number): Underlying {
  return {
    spot: market.spots[asset],
    carry: addSteps(ownRateOf(market, asset), -1, forwardCurveOf(yieldOf(market, asset))),
    cash: cashOf(market.dividends[asset]),
  };
}
