import { underlyingOf, yieldOf } from "../../market/carry";
import type { Market } from "../../market/market";
import { forwardOf } from "../../market/underlying";
import { isSmiles } from "../../market/volatility/vols";
import { modelOf } from "../../model/black-scholes";
import { type Model, presentValueOfCash } from "../../model/model";
import { distinctTimes, flatOrPoints, pillarsOf, type WithDate } from "./curve";
import type { AssetSummary } from "./summary";
import { describeVols } from "./vols";

/** Each asset of a checked market, with its forwards at its own times and at the shared ones. */
export function describeAssets(market: Market, sharedTimes: readonly number[], withDate: WithDate): AssetSummary[] {
  const model = market.quanto && modelOf(market);
  return market.names.map((name, asset) => {
    const [vols, dividends, quanto] = [market.vols[asset], market.dividends[asset], market.quanto?.[asset]];
    const [underlying, dividendYield] = [underlyingOf(market, asset), yieldOf(market, asset)];
    const { spot, cash } = underlying;
    const times = distinctTimes([
      ...sharedTimes,
      ...pillarsOf(dividendYield),
      ...pillarsOf(quanto?.rate ?? 0),
      ...cash.map(({ time }) => time),
      ...(typeof vols === "number" ? [] : vols.times),
    ]);
    const hasQuantoForward = quanto && model && model.quantoDrift(asset) === 0;
    return {
      name,
      spot,
      yield: flatOrPoints(dividendYield, withDate),
      yieldIsImplied: typeof dividends === "object" && "forwards" in dividends,
      cash: cash.map(({ time, amount }) => ({ ...withDate(time), amount })),
      ...(cash.length > 0 && { dividendModel: isSmiles(vols) ? "spot" : (market.dividendModel ?? "spot") }),
      ...(quanto && { quanto: { ...quanto, rate: flatOrPoints(quanto.rate, withDate) } }),
      forwards: times.map((time) => ({
        ...withDate(time),
        forward: forwardOf(underlying, time),
        ...(hasQuantoForward && { quantoForward: forwardIn(model, asset, time) }),
      })),
      vols: describeVols(vols, underlying, withDate),
    };
  });
}

/** In the payment currency's measure, where the model's carry holds all of the drift. */
function forwardIn(model: Model, asset: number, time: number): number {
  return Math.max(model.spots[asset] - presentValueOfCash(model, asset, 0, time), 0) * model.growth(asset, 0, time);
}
