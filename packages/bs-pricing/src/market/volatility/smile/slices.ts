import { blackValue } from "../../../numerics/black";
import { piecewiseLinear } from "../../../numerics/interpolation";
import { forwardOf, growthOf, presentValueOf, type Underlying } from "../../underlying";
import type { QuotedSmiles } from "./quotes";
import { LEAST_DEVIATION, LEAST_VALUE, MOST_DEVIATION } from "./tuning";

export interface Quote {
  /** Its place among the strikes. */
  readonly column: number;
  readonly strike: number;
  /** ln(strike / forward) */
  readonly moneyness: number;
  readonly vol: number;
}

/**
 * The spot at one time is `scale × (y − paid)`, where y is a martingale that starts at one and does not jump: the spot
 * with its dividends put back, deflated by its carry.
 */
export interface Frame {
  readonly scale: number;
  readonly paid: number;
}

/** The quotes of one expiry, by ascending strike. */
export interface Slice extends Frame {
  /** Its place among the expiries. */
  readonly expiry: number;
  readonly time: number;
  readonly forward: number;
  readonly quotes: readonly Quote[];
}

export function frameAt(underlying: Underlying, time: number): Frame {
  const { spot, carry } = underlying;
  return { scale: spot * growthOf(carry, 0, time), paid: presentValueOf(underlying, 0, time) / spot };
}

/** The value of y at which the spot equals a strike. */
export function levelOf({ scale, paid }: Frame, strike: number): number {
  return strike / scale + paid;
}

/** The quotes that are kept, for each expiry that has any. By default, those whose prices depend on their vols. */
export function slicesOf({ times, strikes, implied }: QuotedSmiles, underlying: Underlying, keeps = hasVega): Slice[] {
  return times.flatMap((time, expiry) => {
    const forward = forwardOf(underlying, time);
    const quotes = strikes
      .map((strike, column) => ({
        column,
        strike,
        moneyness: Math.log(strike / forward),
        vol: implied[expiry][column],
      }))
      .filter((quote): quote is Quote => quote.vol !== null)
      .filter((quote) => keeps(quote, time));
    return quotes.length > 0 && forward > 0 ? [{ ...frameAt(underlying, time), expiry, time, forward, quotes }] : [];
  });
}

/** The implied vol against the moneyness: linear between quotes, and flat beyond them. */
export function smileOf(quotes: readonly Quote[]): (moneyness: number) => number {
  const nodes = quotes.map((quote) => quote.moneyness);
  return (moneyness) => piecewiseLinear(nodes, moneyness, (at) => quotes[at].vol);
}

/** At the money. */
export function deviationOf({ quotes, time }: Slice): number {
  return Math.max(smileOf(quotes)(0) * Math.sqrt(time), LEAST_DEVIATION);
}

export function hasVega({ moneyness, vol }: Quote, time: number): boolean {
  const deviation = vol * Math.sqrt(time);
  return deviation <= MOST_DEVIATION && blackValue(moneyness, deviation) >= LEAST_VALUE;
}
