// How a market is measured and moved along each of a model's parameters.
import { underlyingOf, yieldOf } from "../market/carry";
import { smallestEigenvalue } from "../market/correlation";
import { type Curve, forwardCurveOf, zeroRatesOf } from "../market/curves/curve";
import { cashOf } from "../market/dividends/dividends";
import type { Market } from "../market/market";
import { refittedSmiles } from "../market/volatility/smile/fitted";
import { flooredTerm, forwardVariancesOf } from "../market/volatility/term-structure";
import { isSmiles, type Vols } from "../market/volatility/vols";
import type { Parameter } from "./model";

/** The same market with yields in place of any forwards, so that they stay put when the rate or a spot moves. */
export function withYields(market: Market): Market {
  const dividends = market.dividends.map((own, asset) =>
    typeof own === "object" && "forwards" in own ? { yield: yieldOf(market, asset), cash: [] } : own,
  );
  return { ...market, dividends };
}

export function valueIn(market: Market, name: Parameter): number {
  switch (name.kind) {
    case "rate":
      return forwardCurveOf(market.rate).values[0];
    case "dividend":
      return forwardCurveOf(yieldOf(market, name.asset)).values[0];
    case "vol":
      return lowestOf(market.vols[name.asset]);
    case "correlation":
      return market.correlation[name.pairs[0][0]][name.pairs[0][1]];
  }
}

/** Quoted smiles stay as they are unless they are what moves, and so are fitted again to their new forwards. */
export function movedTo(market: Market, name: Parameter, value: number): Market {
  const start = valueIn(market, name);
  const move = (own: number, at: number): number =>
    "pillar" in name && name.pillar !== undefined && name.pillar !== at ? own : value + (own - start);
  switch (name.kind) {
    case "rate": {
      const own = market.spots.flatMap((_, asset) => (market.quanto?.[asset] ? [] : [asset]));
      return refitted(market, { ...market, rate: movedCurve(market.rate, move) }, own);
    }
    case "dividend": {
      const own = { yield: movedCurve(yieldOf(market, name.asset), move), cash: cashOf(market.dividends[name.asset]) };
      return refitted(market, { ...market, dividends: market.dividends.with(name.asset, own) }, [name.asset]);
    }
    case "vol": {
      const vols = market.vols.with(name.asset, movedVols(market.vols[name.asset], move));
      return refitted(market, { ...market, vols }, [name.asset]);
    }
    case "correlation": {
      const correlation = market.correlation.map((row) => [...row]);
      for (const [i, j] of name.pairs) correlation[i][j] = correlation[j][i] = value;
      return { ...market, correlation };
    }
  }
}

/** As `Model.leeway`. */
export function leewayOf(vols: Vols, pillar?: number): number {
  if (typeof vols === "number" || "values" in vols) return lowestOf(vols);
  // An implied vol moves the forward variance on either side of its expiry, and the more the closer its neighbours are.
  const { times } = vols;
  const lowest = lowestOf(vols);
  const term = isSmiles(vols) ? { times, implied: times.map(() => lowest) } : vols;
  const slopeAt = (k: number): number => (k >= 0 && (pillar ?? k) === k ? term.implied[k] * times[k] : 0);
  const leeways = forwardVariancesOf(term).map(
    (variance, k) => (variance * (times[k] - (times[k - 1] ?? 0))) / Math.abs(slopeAt(k) - slopeAt(k - 1)),
  );
  return Math.min(lowest, ...leeways.filter((leeway) => leeway > 0));
}

/** A correlation matrix counts as singular once an eigenvalue is under this share of the margin. */
const SINGULAR = 1e-3;

/** As `Model.withMargin`. A fitted smile keeps clear of zero on its own. */
export function withMargin(market: Market, margin: number): Market {
  const smallest = smallestEigenvalue(market.correlation);
  const shrink = smallest < SINGULAR * margin ? margin - smallest : 0;
  const floor = margin * Math.max(...market.vols.map((vols) => quotesOf(vols).reduce((a, b) => Math.max(a, b))));
  const floored = (vols: Vols): Vols => {
    if (typeof vols === "number" || "values" in vols) return movedVols(vols, (vol) => Math.max(vol, floor));
    return isSmiles(vols) ? vols : flooredTerm(vols, floor);
  };
  return {
    ...market,
    vols: market.vols.map(floored),
    correlation: market.correlation.map((row, i) => row.map((rho, j) => (i === j ? 1 : (1 - shrink) * rho))),
  };
}

/** Gives the new value of a number at one of a curve's or a table's times. */
type Move = (value: number, pillar: number) => number;

function movedCurve(rate: number | Curve, move: Move): number | Curve {
  return typeof rate === "number" ? move(rate, 0) : { times: rate.times, zeroRates: zeroRatesOf(rate).map(move) };
}

function movedVols(vols: Vols, move: Move): Vols {
  if (typeof vols === "number") return move(vols, 0);
  if ("values" in vols) return { ...vols, values: vols.values.map((row, k) => row.map((vol) => move(vol, k))) };
  if (!isSmiles(vols)) return { ...vols, implied: vols.implied.map(move) };
  return { ...vols, implied: vols.implied.map((row, k) => row.map((vol) => (vol === null ? null : move(vol, k)))) };
}

function refitted(before: Market, after: Market, assets: readonly number[]): Market {
  const vols = after.vols.map((quotes, asset) => {
    const smiles = before.vols[asset];
    if (!assets.includes(asset) || !isSmiles(smiles) || !isSmiles(quotes)) return quotes;
    return refittedSmiles({ smiles, underlying: underlyingOf(before, asset) }, quotes, underlyingOf(after, asset));
  });
  return { ...after, vols };
}

function lowestOf(vols: Vols): number {
  return quotesOf(vols).reduce((lowest, vol) => Math.min(lowest, vol), Infinity);
}

function quotesOf(vols: Vols): number[] {
  if (typeof vols === "number") return [vols];
  return ("values" in vols ? vols.values : vols.implied).flat().filter((vol) => vol !== null);
}
