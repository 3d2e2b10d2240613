import { forwardCurveOf } from "../market/curves/curve";
import type { Market } from "../market/market";
import { cashBetween } from "../market/underlying";
import { meanOver, type StepFunction, unionOf } from "../numerics/step-function";
import { type Asset, assetOf, type View } from "./asset";
import { covarianceOf } from "./covariance";
import { agedSteps, meanUntil, type Pillars, tidySteps } from "./curves";
import { type CashDividend, type Model, type ModelFeature, type Parameter, presentValueOfCash } from "./model";
import { leewayOf, movedTo, valueIn, withMargin, withYields } from "./parameters";

/** The one place that reads a market's numbers. Cash dividends after the horizon, a contract's maturity, are left out. */
export function modelOf(market: Market, horizon = Infinity, pillars: Pillars = "merged"): Model {
  return new BlackScholesModel({ market: withYields(market), spots: market.spots, elapsed: 0, horizon, pillars });
}

interface Inputs extends View {
  readonly market: Market;
  /** They may differ from the market's, to which its smiles were fitted. */
  readonly spots: readonly number[];
  /** Set if the rate and the yields stay at their means until then. */
  readonly meanUntil?: number;
}

/** Correlated diffusions with local vols, deterministic rates and yields, and cash dividends. */
class BlackScholesModel implements Model {
  readonly features: readonly ModelFeature[];
  readonly spots: Model["spots"];
  readonly vols: Model["vols"];
  readonly correlation: Model["correlation"];
  readonly rateKnots: Model["rateKnots"];
  private readonly forwardRate: StepFunction;
  private readonly assets: readonly Asset[];

  constructor(private readonly inputs: Inputs) {
    const { market, spots, elapsed, pillars, meanUntil: horizon } = inputs;
    const meaned = (steps: StepFunction): StepFunction => (horizon === undefined ? steps : meanUntil(steps, horizon));
    this.forwardRate = meaned(agedSteps(tidySteps(forwardCurveOf(market.rate), pillars), elapsed));
    this.assets = spots.map((_, i) => assetOf(market, i, inputs)).map((own) => ({ ...own, yield: meaned(own.yield) }));
    this.spots = spots;
    this.vols = this.assets.map(({ vol }) => vol);
    this.correlation = market.correlation;
    this.rateKnots = unionOf([this.forwardRate.knots, ...this.assets.map((own) => own.yield.knots)]);
    this.features = featuresOf(this.assets, this.rateKnots);
  }

  rate(from: number, to: number): number {
    return meanOver(this.forwardRate, from, to);
  }

  dividendYield(asset: number, from: number, to: number): number {
    return meanOver(this.assets[asset].yield, from, to);
  }

  carry(asset: number, from: number, to: number): number {
    return this.rate(from, to) - this.dividendYield(asset, from, to);
  }

  quantoDrift(asset: number): number {
    return this.assets[asset].quantoDrift;
  }

  discount(from: number, to: number): number {
    return Math.exp(-this.rate(from, to) * (to - from));
  }

  growth(asset: number, from: number, to: number): number {
    return Math.exp(this.carry(asset, from, to) * (to - from));
  }

  logForward(asset: number, time: number): number {
    return Math.log(this.spots[asset]) + this.carry(asset, 0, time) * time;
  }

  cashDividends(asset: number, from = 0, to = Infinity): readonly CashDividend[] {
    return cashBetween(this.assets[asset].cash, from, to);
  }

  escrow(asset: number, time: number): number {
    return this.assets[asset].isEscrowed ? presentValueOfCash(this, asset, time, Infinity) : 0;
  }

  covariance(from: number, to: number): number[][] {
    return covarianceOf(this, from, to);
  }

  aged(elapsed: number): Model {
    return elapsed === 0 ? this : this.with({ elapsed: this.inputs.elapsed + elapsed });
  }

  withSpots(spots: readonly number[]): Model {
    return this.with({ spots });
  }

  parameter(name: Parameter): number {
    return valueIn(this.inputs.market, name);
  }

  withParameter(name: Parameter, value: number): Model {
    return this.with({ market: movedTo(this.inputs.market, name, value) });
  }

  leeway(asset: number, pillar?: number): number {
    return leewayOf(this.inputs.market.vols[asset], pillar);
  }

  withMargin(margin: number): Model {
    return this.with({ market: withMargin(this.inputs.market, margin) });
  }

  withMeanRates(horizon: number): Model {
    return this.rateKnots.length === 0 ? this : this.with({ meanUntil: horizon });
  }

  private with(changes: Partial<Inputs>): Model {
    return new BlackScholesModel({ ...this.inputs, ...changes });
  }
}

function featuresOf(assets: readonly Asset[], rateKnots: readonly number[]): ModelFeature[] {
  const has: Record<ModelFeature, boolean> = {
    "local volatility": assets.some(({ vol }) => vol.variesInSpot),
    "vols that change with time": assets.some(({ vol }) => vol.variesInTime),
    "a rate curve": rateKnots.length > 0,
    "cash dividends": assets.some(({ cash }) => cash.length > 0),
    "escrowed dividends": assets.some(({ isEscrowed }) => isEscrowed),
    "a quanto under local volatility": assets.some(({ quantoDrift }) => quantoDrift !== 0),
  };
  return (Object.keys(has) as ModelFeature[]).filter((feature) => has[feature]);
}
