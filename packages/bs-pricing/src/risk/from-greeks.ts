import type { Contract, Points } from "../contract/contract";
import type { Solution } from "../engines/engine";
import type { Market } from "../market/market";
import { constantVols } from "../market/volatility/volatility";
import { valuationAt } from "../surface/greeks";
import type { Snapshot } from "../surface/snapshot";
import { onePoint } from "../contract/points";
import type { Factor } from "./factors";
import { largestOf, type SensitivityEstimator } from "./estimator";

/** Whether the value is one discounted mean of a lognormal, so that its deltas and gammas give every sensitivity. */
export function followsFromGreeks({ events, exercise, barriers }: Contract, market: Market): boolean {
  return events.length === 1 && exercise?.times !== "always" && barriers.length === 0 && !!constantVols(market);
}

/**
 * Each factor's sensitivity at each point. With constant coefficients a change δL in the generator commutes with it,
 * so it changes the value by T·δL·V.
 */
export function slopesFromGreeks(snapshot: Snapshot, points: Points, factors: readonly Factor[]): Float64Array[] {
  const [{ contract, market }, { spots }] = [snapshot, points];
  const { price, greeks } = valuationAt(snapshot, points);
  const vols = constantVols(market) ?? [];
  const slopeOf = (factor: Factor, point: number): number => {
    const cashDelta = (i: number): number => spots[i][point] * greeks.delta[i][point];
    const cashGamma = (i: number, j: number): number => spots[i][point] * spots[j][point] * greeks.gamma[i][j][point];
    switch (factor.kind) {
      case "rate":
        return vols.reduce((sum, _, i) => sum + cashDelta(i), -price[point]);
      case "dividend":
        return -cashDelta(factor.asset);
      case "vol":
        return market.correlation[factor.asset].reduce(
          (sum, rho, j) => sum + rho * vols[j] * cashGamma(factor.asset, j),
          0,
        );
      case "correlation":
        return factor.pairs.reduce((sum, [i, j]) => sum + vols[i] * vols[j] * cashGamma(i, j), 0);
    }
  };
  return factors.map((factor) => price.map((_, point) => contract.maturity * slopeOf(factor, point)));
}

export function greeksEstimator(contract: Contract, market: Market): SensitivityEstimator {
  return (run, factors) => {
    const slopesOf = ({ fields }: Solution): number[] =>
      slopesFromGreeks({ contract, market, fields }, onePoint(market.spots), factors).map(([slope]) => slope);
    const slopes = slopesOf(run);
    return { slopes, errorBy: (finer) => largestOf(slopesOf(finer).map((slope, at) => slope - slopes[at])) };
  };
}
