import { sum } from "../numerics/vectors";
import type { CashDividend, Curve, Dividends, Market } from "../types";
import { rateCurveOf, type RateCurve } from "./curve";
import { isSameDate } from "./note";

/** The log of a spot that a dividend has wiped out. It is finite, so that differences of log-spots are too. */
const LOG_ZERO = -600;

/** The interest rates of the currency in which an asset is quoted. */
export function ownRateOf({ rate, quanto }: Market, asset: number): RateCurve {
  return rateCurveOf(quanto?.[asset]?.rate ?? rate);
}

/** An asset's continuous yield: as it is given, or as its forwards imply it. */
export function yieldOf(market: Market, asset: number): number | Curve {
  const dividends = market.dividends?.[asset] ?? 0;
  if (typeof dividends === "number") return dividends;
  if (dividends.forwards === undefined) return dividends.yield ?? 0;
  const [{ times, forwards }, { average }] = [dividends, ownRateOf(market, asset)];
  return {
    times,
    zeroRates: times.map((time, k) => average(0, time) - Math.log(forwards[k] / market.spots[asset]) / time),
  };
}

/** The same market with yields in place of forwards, so that its spots can move and leave the yields as they are. */
export function withImpliedYields(market: Market): Market {
  const implied = (given: Dividends, i: number): Dividends =>
    typeof given === "object" && given.forwards ? { yield: yieldOf(market, i) } : given;
  return { ...market, dividends: market.dividends?.map(implied) };
}

/**
 * By asset, the amounts that count for a contract with these ascending dates, the last of which is its maturity. An
 * ex-date that is one of those dates, or another ex-date, but for rounding becomes exactly that.
 */
export function cashOf({ spots, dividends }: Market, dates: readonly number[]): CashDividend[][] {
  const [known, maturity] = [[...dates], dates[dates.length - 1]];
  return spots.map((_, i) => {
    const given = dividends?.[i];
    const amounts = new Map<number, number>();
    for (const { time, amount } of (typeof given === "object" && given.cash) || []) {
      const date = known.find((other) => isSameDate(other, time)) ?? time;
      known.push(date);
      if (date > 0 && date <= maturity && amount > 0) amounts.set(date, amount + (amounts.get(date) ?? 0));
    }
    return [...amounts].map(([time, amount]) => ({ time, amount })).sort((a, b) => a.time - b.time);
  });
}

/** The value at a time of the amounts that come after it. */
export function escrowAt(cash: readonly CashDividend[], carry: RateCurve, now: number): number {
  return sum(
    cash.map(({ time, amount }) => (time > now ? amount * Math.exp(-carry.average(now, time) * (time - now)) : 0)),
  );
}

/** The log-spot after it has dropped by an amount, to no less than zero. */
export function logSpotAfter(logSpot: number, amount: number): number {
  const left = Math.exp(logSpot) - amount;
  return left > 0 ? Math.log(left) : LOG_ZERO;
}
