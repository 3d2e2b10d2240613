import type { Market, VolTermStructure } from "../types";
import { demand } from "./check";
import { combinedCurve, pillarsBetween, piecewiseCurve, rateCurveOf } from "./curve";
import { cashOf, escrowAt, ownRateOf, yieldOf } from "./dividends";
import { withSharedPillars, type Model } from "./model";
import { isLocal, type PlainVol, type Vol } from "./volatility";

/** The model of a checked market, for a contract with these ascending dates, from today to its maturity. */
export function modelOf(market: Market, dates: readonly number[]): Model {
  const { spots } = market;
  const [rate, cash] = [rateCurveOf(market.rate), cashOf(market, dates)];
  const yields = spots.map((_, i) => rateCurveOf(yieldOf(market, i)));
  const vols = Array.from(market.vols, (given, i): Vol => {
    const vol = plainVolOf(given, dates[dates.length - 1]);
    const isQuoted = typeof given === "object" && "strikes" in given;
    if (market.dividendModel !== "escrowed" || cash[i].length === 0 || isQuoted) return vol;
    const carry = combinedCurve(ownRateOf(market, i), -1, yields[i]);
    const escrow = (time: number): number => escrowAt(cash[i], carry, time);
    demand(
      escrow(0) < spots[i],
      `the escrowed dividends of asset ${i} are worth ${escrow(0).toPrecision(6)}, which is not below its spot of ${spots[i]}`,
    );
    return { kind: "escrowed", vol, escrow };
  });
  return withQuantosInYields({
    spots,
    vols,
    rate,
    dividends: yields.map((own, i) =>
      market.quanto?.[i] ? combinedCurve(own, 1, combinedCurve(rate, -1, ownRateOf(market, i))) : own,
    ),
    cash,
    quantos: spots.map((_, i) => (market.quanto?.[i]?.correlation ?? 0) * (market.quanto?.[i]?.fxVol ?? 0)),
    correlation: correlationOf(market),
  });
}

/** Where a vol does not depend on the spot, a quanto's drift is only another yield. */
export function withQuantosInYields(model: Model): Model {
  const { vols, quantos } = model;
  const dividends = model.dividends.map((dividend, i) => {
    const vol = vols[i];
    if (quantos[i] === 0 || isLocal(vol)) return dividend;
    return combinedCurve(dividend, quantos[i], typeof vol === "number" ? rateCurveOf(vol) : vol.forwardVols);
  });
  return withSharedPillars({ ...model, dividends, quantos: vols.map((vol, i) => (isLocal(vol) ? quantos[i] : 0)) });
}

/** The variance a year up to each expiry, from the one before or from today. */
export function forwardVariancesOf({ times, implied }: VolTermStructure): number[] {
  const totals = implied.map((vol, k) => vol * vol * times[k]);
  return totals.map((total, k) => (total - (totals[k - 1] ?? 0)) / (times[k] - (times[k - 1] ?? 0)));
}

function plainVolOf(given: Market["vols"][number], maturity: number): PlainVol {
  if (typeof given === "number") return given;
  if ("values" in given) return { kind: "table", table: given };
  if ("strikes" in given) {
    demand(given.fit !== undefined, "quoted smiles need a fit");
    return { kind: "table", table: given.fit.localVol };
  }
  const vols = forwardVariancesOf(given).map((variance) => Math.sqrt(Math.max(variance, 0)));
  const pillars = pillarsBetween(piecewiseCurve(given.times.slice(0, -1), vols), 0, maturity);
  if (pillars.length === 0) return given.implied[0];
  return { kind: "term", forwardVols: piecewiseCurve(pillars, vols.slice(0, pillars.length + 1)) };
}

function correlationOf({ spots, correlation = 0 }: Market): Model["correlation"] {
  if (spots.length === 1) return [[1]];
  if (typeof correlation !== "number") return correlation;
  return spots.map((_, i) => spots.map((_, j) => (i === j ? 1 : correlation)));
}
