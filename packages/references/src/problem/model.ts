import { ascending } from "../numerics/vectors";
import type { CashDividend } from "../types";
import { pillarsBetween, type RateCurve } from "./curve";
import type { Vol } from "./volatility";

/**
 * A market as one contract sees it, in the payment currency. Between ex-dates each spot follows
 * dS / S = (rate − dividend − quanto × vol) dt + vol dW. The methods read its rates through the functions below.
 */
export interface Model {
  readonly spots: readonly number[];
  readonly vols: readonly Vol[];
  /** It lists the pillars of every yield too, so that a method that stops at its pillars misses none. */
  readonly rate: RateCurve;
  /** All that keeps a forward from growing at the rate, and is known today: a quanto's own rate counts here too. */
  readonly dividends: readonly RateCurve[];
  /** By asset: ascending, after today, and not after maturity. */
  readonly cash: readonly (readonly CashDividend[])[];
  /** The exchange rate's vol times its correlation with the asset. Zero where the dividend holds that drift already. */
  readonly quantos: readonly number[];
  readonly correlation: readonly (readonly number[])[];
}

export function withSharedPillars(model: Model): Model {
  const pillars = ascending([model.rate, ...model.dividends].flatMap((curve) => curve.pillars));
  return { ...model, rate: { ...model.rate, pillars } };
}

/** The model's vols, if all are constant and no asset pays cash. Most formulas and shortcuts need that. */
export function blackScholesVols(model: Model): readonly number[] | undefined {
  const { vols } = model;
  return vols.every((vol) => typeof vol === "number") && !paysCash(model) ? vols : undefined;
}

export function paysCash({ cash }: Model): boolean {
  return cash.some((payments) => payments.length > 0);
}

export function exDates({ cash }: Model): number[] {
  return ascending(cash.flat().map(({ time }) => time));
}

/** What each asset pays on a date. `undefined` if it is no ex-date. */
export function dropsAt({ cash }: Model, date: number): number[] | undefined {
  const amounts = cash.map((payments) => payments.find(({ time }) => time === date)?.amount ?? 0);
  return amounts.some((amount) => amount > 0) ? amounts : undefined;
}

export function logDiscount({ rate }: Model, time: number): number {
  return -rate.average(0, time) * time;
}

export function discount(model: Model, time: number): number {
  return Math.exp(logDiscount(model, time));
}

/** The rate less an asset's yield, at which its forward grows. */
export function carryOf({ rate, dividends }: Model, asset: number): RateCurve {
  return { pillars: rate.pillars, average: (from, to) => rate.average(from, to) - dividends[asset].average(from, to) };
}

/** Before any cash dividend is taken off. */
export function forward(model: Model, asset: number, time: number): number {
  return model.spots[asset] * Math.exp(carryOf(model, asset).average(0, time) * time);
}

/** The spot at a time if it has no vol, after the cash dividends up to `paidBy`. */
export function forwardExCash(model: Model, asset: number, time: number, paidBy = time): number {
  let share = 1;
  for (const payment of model.cash[asset])
    if (payment.time <= paidBy) share -= payment.amount / forward(model, asset, payment.time);
  return Math.max(share, 0) * forward(model, asset, time);
}

/** By asset: the mean carry over the step that ends at each of `times`. */
export function stepCarries(model: Model, times: readonly number[]): Float64Array[] {
  return model.spots.map((_, i) => {
    const { average } = carryOf(model, i);
    return Float64Array.from(times, (to, k) => average(times[Math.max(0, k - 1)], to));
  });
}

/** Today's value of receiving an asset at a later time, as a share of its spot. */
export function dividendDiscount(dividend: RateCurve, time: number): number {
  return Math.exp(-dividend.average(0, time) * time);
}

/** The mean drift of each log-spot between two times, under constant vols. */
export function logDrifts(model: Model, vols: readonly number[], from: number, to: number): number[] {
  return vols.map((vol, i) => carryOf(model, i).average(from, to) - (vol * vol) / 2);
}

/** The times before maturity at which the forward rate or a yield changes. */
export function ratePillars({ rate }: Model, maturity: number): number[] {
  return pillarsBetween(rate, 0, maturity);
}
