import type { Contract, Points } from "../contract/contract";
import type { Solution } from "../engines/engine";
import type { Market } from "../market/market";
import { smallestEigenvalue } from "../market/correlation";
import { pricesAt } from "../surface/values";
import { mapVol, type Factor } from "./factors";

/** No vol, and no eigenvalue of the correlation matrix, is below this in a market that is bumped. */
const ROOM = 5e-4;

/** The prices at some points in a slightly other market, from a run whose grid, dates and ranks stay as they were. */
export function repricer(contract: Contract, { rerun }: Solution, points: Points): (market: Market) => Float64Array {
  return (market) => pricesAt({ contract, market, fields: rerun(market) }, points).price;
}

/**
 * How far to move a factor, up or down: enough to carry an exercise boundary across many nodes, and little enough
 * for the market to stay valid and near the one that the grid was made for.
 */
export function bumpOf(market: Market, factor: Factor, maturity: number): number {
  if (factor.kind === "vol") {
    const vol = lowestOf(market.vols[factor.asset]);
    return Math.min(vol / 4, Math.max(vol / 40, 2e-3));
  }
  if (factor.kind === "correlation") {
    // Moving every pair at once can lower an eigenvalue once for each other asset.
    const leverage = Math.min(factor.pairs.length, market.spots.length - 1);
    return Math.min(2e-2, smallestEigenvalue(market.correlation) / (8 * leverage));
  }
  // The rate moves the forwards by a hundredth of a typical deviation. One yield of many must move further to match it.
  const typical = market.vols.reduce<number>((sum, vol) => sum + lowestOf(vol), 0) / market.vols.length;
  const reach = factor.kind === "dividend" ? Math.min(market.spots.length, 5) : 1;
  return reach * Math.min(Math.max((0.01 * typical) / Math.sqrt(maturity), 1e-4), 2e-3);
}

/**
 * The market itself, or if it has a zero vol or a singular correlation, one a little way inside those limits.
 * On the limit itself a bump in one direction, or in both, is no market at all.
 */
export function withRoomToBump(market: Market): Market {
  const shrink = Math.max(ROOM - smallestEigenvalue(market.correlation), 0);
  if (shrink === 0 && market.vols.every((vol) => lowestOf(vol) >= ROOM)) return market;
  return {
    ...market,
    vols: market.vols.map((vol) => mapVol(vol, (value) => Math.max(value, ROOM))),
    correlation: market.correlation.map((row, i) => row.map((rho, j) => (i === j ? 1 : (1 - shrink) * rho))),
  };
}

function lowestOf(vol: Market["vols"][number]): number {
  return typeof vol === "number" ? vol : Math.min(...vol.values.map((row) => Math.min(...row)));
}
