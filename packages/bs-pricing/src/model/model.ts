import type { CashDividend } from "../market/dividends/dividends";

export type { CashDividend };

/** What a model holds beyond Black-Scholes with constant coefficients. A refusal quotes these words. */
export type ModelFeature =
  | "local volatility"
  | "vols that change with time"
  // Of the rate, or of any asset's carry.
  | "a rate curve"
  | "cash dividends"
  | "escrowed dividends"
  | "a quanto under local volatility";

/** One asset's local volatility, as an annual decimal. It applies to the spot less any escrow. */
export interface Volatility {
  /** Its value, if it depends on neither time nor spot. */
  readonly constant?: number;
  /** It is linear in each between these times and these spots, and may jump at the times. Empty if it is constant. */
  readonly times: readonly number[];
  readonly spots: readonly number[];
  readonly variesInTime: boolean;
  readonly variesInSpot: boolean;
  /** Its lowest and highest value, at any time and spot. */
  readonly range: () => readonly [lowest: number, highest: number];
  readonly at: (time: number, spot: number) => number;
  /** The mean of σ² from one time to another, as a function of the spot. */
  readonly meanVariance: (from: number, to: number) => (spot: number) => number;
}

export type AssetPair = readonly [number, number];

/**
 * An input that a price is sensitive to, as the market quotes it. Vols and curves are measured by their lowest vol or
 * today's rate, and move in parallel, or with a `pillar` at that one of their times alone. The listed correlations all
 * take one value.
 */
export type Parameter =
  | { readonly kind: "vol"; readonly asset: number; readonly pillar?: number }
  | { readonly kind: "dividend"; readonly asset: number }
  | { readonly kind: "rate"; readonly pillar?: number }
  | { readonly kind: "correlation"; readonly pairs: readonly AssetPair[] };

/**
 * All that an engine knows of the market. Times are years from today. Rates are annual and continuously compounded:
 * each is the mean from one time to another, or the instantaneous one if those are equal.
 */
export interface Model {
  readonly features: readonly ModelFeature[];
  readonly spots: readonly number[];
  readonly vols: readonly Volatility[];
  /** Of the spots' Brownian motions. */
  readonly correlation: readonly (readonly number[])[];
  /** Ascending, after today. The rate and the yields are constant between these times. */
  readonly rateKnots: readonly number[];

  rate(from: number, to: number): number;
  /** The rate less the carry. */
  dividendYield(asset: number, from: number, to: number): number;
  /** The rate at which an asset's forward grows between cash dividends, but for any `quantoDrift`. */
  carry(asset: number, from: number, to: number): number;
  /** A quanto's further drift, as a multiple of its spot's vol. Zero where the carry holds it, as for a flat vol. */
  quantoDrift(asset: number): number;
  /** The value at `from` of one unit paid at `to`. */
  discount(from: number, to: number): number;
  /** What the carry alone multiplies a spot by. */
  growth(asset: number, from: number, to: number): number;
  /** Of today's spot times its growth: cash dividends are not taken off. */
  logForward(asset: number, time: number): number;
  /** Those that go ex after `from`, up to and including `to`. The spot drops by each, to no less than zero, before any event of that date. */
  cashDividends(asset: number, from?: number, to?: number): readonly CashDividend[];
  /** The part of the spot that is set aside for the dividends after a time, and has no vol. Zero under the spot model. */
  escrow(asset: number, time: number): number;
  /** The mean annual covariance of the log-spots, at today's spots. */
  covariance(from: number, to: number): number[][];

  /** The same model, with the same spots, seen `elapsed` years on. */
  aged(elapsed: number): Model;
  /** The same local vols and yields, from other spots. */
  withSpots(spots: readonly number[]): Model;
  parameter(name: Parameter): number;
  withParameter(name: Parameter, value: number): Model;
  /** The move in an asset's quoted vols, or in one pillar of them, that changes some local vol by about its own size. */
  leeway(asset: number, pillar?: number): number;
  /** The nearest model in which no vol is below this share of the largest, and a singular correlation has this eigenvalue. */
  withMargin(margin: number): Model;
  /** The model whose rate and yields stay at their means until the horizon, and are this one's after it. */
  withMeanRates(horizon: number): Model;
}

/** The intervals from today to a horizon over which the rate and the yields are constant. */
export function rateIntervals({ rateKnots }: Model, horizon: number): [from: number, to: number][] {
  const ends = [...rateKnots.filter((time) => time < horizon), horizon];
  return ends.map((end, k) => [ends[k - 1] ?? 0, end]);
}

/** How long before an ex-date the spot is last seen with its dividend: three seconds, which changes no price. */
export const JUST_BEFORE = 1e-7;

/** What an asset's cash dividends between two times take from its forward, as an amount at the first. */
export function presentValueOfCash(model: Model, asset: number, from: number, to: number): number {
  return model
    .cashDividends(asset, from, to)
    .reduce((sum, { time, amount }) => sum + amount / model.growth(asset, from, time), 0);
}

/** Today's vol of an asset's whole spot, against that spot. */
export function spotVolOf(model: Model, asset: number): (spot: number) => number {
  const [{ at }, escrow] = [model.vols[asset], model.escrow(asset, 0)];
  return (spot) => at(0, spot) * Math.max(1 - escrow / spot, 0);
}

export function bumped(model: Model, name: Parameter, amount: number): Model {
  return model.withParameter(name, model.parameter(name) + amount);
}

export function pairsOf(assets: number): AssetPair[] {
  return Array.from({ length: assets }, (_, j) => Array.from({ length: j }, (_, i): AssetPair => [i, j])).flat();
}

/** The model's vols, or `undefined` if any of them is not constant. */
export function constantVols({ vols }: Model): number[] | undefined {
  const constants = vols.map((vol) => vol.constant);
  return constants.every((vol) => vol !== undefined) ? constants : undefined;
}
