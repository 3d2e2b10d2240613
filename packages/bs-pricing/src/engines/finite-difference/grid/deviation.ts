import type { Problem } from "../../engine";
import { meanVariance } from "./variance";

/** An asset that hardly moves still needs some width, for its delta and gamma. */
export const LEAST_DEVIATION = 1e-3;

/** One deviation of an asset's log-spot at maturity, at the vol that it has near today's spot. */
export function deviationOf({ market, contract }: Problem, asset: number): number {
  const variance = meanVariance(market.vols[asset], 0, contract.maturity)(market.spots[asset]);
  return Math.max(Math.sqrt(variance * contract.maturity), LEAST_DEVIATION);
}

/** How far an asset's log-spot drifts until maturity. */
export function logDriftOf(problem: Problem, asset: number): number {
  const { market, contract } = problem;
  return (market.rate - market.dividends[asset]) * contract.maturity - deviationOf(problem, asset) ** 2 / 2;
}
