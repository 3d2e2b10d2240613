import type { Market } from "../types";
import { flatCurve, pillarsBetween, rateCurveOf, type RateCurve } from "./curve";

/** A market with every default filled in. The methods read its rates through the functions below. */
export interface Model extends Pick<Market, "spots" | "vols"> {
  readonly rate: RateCurve;
  /** Flat, but for a geometric basket taken as one asset. They have no pillar that the rate lacks. */
  readonly dividends: readonly RateCurve[];
  readonly correlation: readonly (readonly number[])[];
}

export function modelOf(market: Market): Model {
  const { spots, vols, rate, dividends = spots.map(() => 0) } = market;
  return {
    spots,
    vols,
    rate: rateCurveOf(rate),
    dividends: Array.from(dividends, flatCurve),
    correlation: correlationOf(market),
  };
}

function correlationOf({ spots, correlation = 0 }: Market): Model["correlation"] {
  if (spots.length === 1) return [[1]];
  if (typeof correlation !== "number") return correlation;
  return spots.map((_, i) => spots.map((_, j) => (i === j ? 1 : correlation)));
}

/** The model's vols, or `undefined` if any of them is a table. */
export function constantVols({ vols }: Model): readonly number[] | undefined {
  return vols.every((vol) => typeof vol === "number") ? vols : undefined;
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

export function forward(model: Model, asset: number, time: number): number {
  return model.spots[asset] * Math.exp(carryOf(model, asset).average(0, time) * time);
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

/** The times before maturity at which the forward rate changes. */
export function ratePillars({ rate }: Model, maturity: number): number[] {
  return pillarsBetween(rate, 0, maturity);
}
