import { smallestEigenvalue } from "../market/correlation";
import { forwardCurveOf } from "../market/curves/curve";
import type { Market } from "../market/market";
import { meanOver, type StepFunction } from "../numerics/step-function";
import { SAME_DATE } from "../time/time";
import type { Model, ModelFeature, Parameter } from "./model";
import { type MovableVolatility, volatilityOf } from "./volatility";

/** The one place that reads a market's numbers. */
export function modelOf({ spots, vols, dividends, rate, correlation }: Market): Model {
  return new BlackScholesModel({
    spots,
    vols: vols.map(volatilityOf),
    dividends,
    forwardRate: forwardCurveOf(rate),
    correlation,
  });
}

interface Inputs {
  readonly spots: readonly number[];
  readonly vols: readonly MovableVolatility[];
  readonly dividends: readonly number[];
  readonly forwardRate: StepFunction;
  readonly correlation: Model["correlation"];
}

/** Correlated diffusions with local vols, continuous yields and a deterministic rate. */
class BlackScholesModel implements Model {
  readonly features: readonly ModelFeature[];
  readonly spots: Model["spots"];
  readonly vols: Inputs["vols"];
  readonly correlation: Model["correlation"];
  readonly rateKnots: Model["rateKnots"];

  constructor(private readonly inputs: Inputs) {
    this.spots = inputs.spots;
    this.vols = inputs.vols;
    this.correlation = inputs.correlation;
    this.rateKnots = inputs.forwardRate.knots;
    this.features = featuresOf(inputs);
  }

  rate(from: number, to: number): number {
    return meanOver(this.inputs.forwardRate, from, to);
  }

  dividendYield(asset: number): number {
    return this.inputs.dividends[asset];
  }

  carry(asset: number, from: number, to: number): number {
    return this.rate(from, to) - this.dividendYield(asset);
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

  covariance(from: number, to: number): number[][] {
    const vols = this.vols.map((vol, i) => vol.constant ?? Math.sqrt(vol.meanVariance(from, to)(this.spots[i])));
    return this.correlation.map((row, i) => row.map((rho, j) => rho * vols[i] * vols[j]));
  }

  aged(elapsed: number): Model {
    if (elapsed === 0) return this;
    const ahead = ratesAfter(this.inputs.forwardRate, elapsed);
    const forwardRate = { ...ahead, knots: ahead.knots.map((time) => time - elapsed) };
    return this.with({ forwardRate, vols: this.vols.map((vol) => vol.aged(elapsed)) });
  }

  parameter(name: Parameter): number {
    switch (name.kind) {
      case "rate":
        return this.rate(0, 0);
      case "dividend":
        return this.dividendYield(name.asset);
      case "vol":
        return this.vols[name.asset].range()[0];
      case "correlation":
        return this.correlation[name.pairs[0][0]][name.pairs[0][1]];
    }
  }

  withParameter(name: Parameter, value: number): Model {
    switch (name.kind) {
      case "rate": {
        const { knots, values } = this.inputs.forwardRate;
        return this.with({ forwardRate: { knots, values: values.map((rate) => value + (rate - values[0])) } });
      }
      case "dividend":
        return this.with({ dividends: this.inputs.dividends.with(name.asset, value) });
      case "vol":
        return this.with({ vols: this.vols.with(name.asset, this.vols[name.asset].withLowest(value)) });
      case "correlation": {
        const correlation = this.correlation.map((row) => [...row]);
        for (const [i, j] of name.pairs) correlation[i][j] = correlation[j][i] = value;
        return this.with({ correlation });
      }
    }
  }

  withMargin(margin: number): Model {
    const shrink = Math.max(margin - smallestEigenvalue(this.correlation), 0);
    return this.with({
      vols: this.vols.map((vol) => vol.atLeast(margin)),
      correlation: this.correlation.map((row, i) => row.map((rho, j) => (i === j ? 1 : (1 - shrink) * rho))),
    });
  }

  withMeanRates(horizon: number): Model {
    if (this.rateKnots.length === 0) return this;
    const { knots, values } = ratesAfter(this.inputs.forwardRate, horizon);
    return this.with({ forwardRate: { knots: [horizon, ...knots], values: [this.rate(0, horizon), ...values] } });
  }

  private with(changes: Partial<Inputs>): Model {
    return new BlackScholesModel({ ...this.inputs, ...changes });
  }
}

function featuresOf({ vols, forwardRate }: Inputs): ModelFeature[] {
  const features: ModelFeature[] = [];
  if (vols.some((vol) => vol.constant === undefined)) features.push("local volatility");
  if (vols.some((vol) => vol.variesInTime)) features.push("vols that change with time");
  if (forwardRate.knots.length > 0) features.push("a rate curve");
  return features;
}

/** Without the pieces that have ended by a time. */
function ratesAfter({ knots, values }: StepFunction, time: number): StepFunction {
  const ahead = knots.filter((knot) => knot > time + SAME_DATE);
  return { knots: ahead, values: values.slice(-ahead.length - 1) };
}
