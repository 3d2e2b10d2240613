import { forwardOf, type Underlying } from "../../market/underlying";
import { arbitrageIn } from "../../market/volatility/smile/arbitrage";
import type { FittedSmiles } from "../../market/volatility/smile/quotes";
import { forwardVolsOf } from "../../market/volatility/term-structure";
import { isSmiles, type Vols } from "../../market/volatility/vols";
import { dot } from "../../numerics/vectors";
import type { WithDate } from "./curve";
import type { FitMisses, SmileQuote, SmilesSummary, VolsSummary } from "./summary";

export function describeVols(vols: Vols, underlying: Underlying, withDate: WithDate): VolsSummary {
  if (typeof vols === "number") return { kind: "flat", vol: vols };
  if (isSmiles(vols)) return describeSmiles(vols, underlying, withDate);
  if ("values" in vols) {
    const extreme = (pick: typeof Math.min): number => pick(...vols.values.map((row) => pick(...row)));
    return { kind: "table", lowest: extreme(Math.min), highest: extreme(Math.max), localVol: vols };
  }
  const forwardVols = forwardVolsOf(vols).values;
  return {
    kind: "term structure",
    expiries: vols.times.map((time, k) => ({
      ...withDate(time),
      implied: vols.implied[k],
      forwardVol: forwardVols[k],
    })),
  };
}

function describeSmiles(smiles: FittedSmiles, underlying: Underlying, withDate: WithDate): SmilesSummary {
  const { times, strikes, implied, fit } = smiles;
  const quoteAt = (expiry: number, strike: number): SmileQuote[] => {
    const [quoted, fitted] = [implied[expiry][strike], fit.implied[expiry][strike]];
    return quoted === null ? [] : [{ strike: strikes[strike], quoted, fitted }];
  };
  const expiries = times.flatMap((time, expiry) => {
    const quotes = strikes.flatMap((_, strike) => quoteAt(expiry, strike));
    if (quotes.length === 0) return [];
    return [{ ...withDate(time), forward: forwardOf(underlying, time), ...missesOf(quotes), quotes }];
  });
  return {
    kind: "smiles",
    converged: fit.converged,
    ...missesOf(expiries.flatMap(({ quotes }) => quotes)),
    expiries,
    arbitrage: arbitrageIn(smiles, underlying).flatMap(({ expiry, strike, kind }) =>
      quoteAt(expiry, strike).map((quote) => ({ ...withDate(times[expiry]), ...quote, kind })),
    ),
    localVol: fit.localVol,
  };
}

function missesOf(quotes: readonly SmileQuote[]): FitMisses {
  const misses = quotes.flatMap(({ quoted, fitted }) => (fitted === null ? [] : [Math.abs(fitted - quoted)]));
  return {
    rmsMiss: Math.sqrt(dot(misses, misses) / Math.max(misses.length, 1)),
    worstMiss: misses.reduce((worst, miss) => Math.max(worst, miss), 0),
  };
}
