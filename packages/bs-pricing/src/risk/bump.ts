import type { Contract, Points } from "../contract/contract";
import type { Solution } from "../engines/engine";
import type { Market } from "../market/market";
import { isSemidefinite } from "../spec/correlation";
import { pricesAt } from "../surface/values";
import { mapVol, type Factor } from "./factors";

/** How far each kind of factor is moved. */
export const BUMPS: Readonly<Record<Factor["kind"], number>> = {
  vol: 1e-4,
  dividend: 1e-4,
  rate: 1e-4,
  correlation: 5e-4,
};

/** The prices at some points in a slightly other market, from a run whose grid, dates and ranks stay as they were. */
export function repricer(contract: Contract, { rerun }: Solution, points: Points): (market: Market) => Float64Array {
  return (market) => pricesAt({ contract, market, fields: rerun(market) }, points).price;
}

/**
 * A market in which every bump is valid: the market itself, unless it has a zero vol or a singular correlation.
 * Those are moved inward by two bumps. A frozen grid could not follow them there, as it has no room for new randomness.
 */
export function withRoomToBump(market: Market): Market {
  const [floor, shrink] = [2 * BUMPS.vol, 2 * BUMPS.correlation];
  const lowest = (vol: Market["vols"][number]): boolean =>
    typeof vol === "number" ? vol < floor : vol.values.some((row) => row.some((value) => value < floor));
  const singular = !isSemidefinite(market.correlation, -shrink);
  if (!singular && !market.vols.some(lowest)) return market;
  return {
    ...market,
    vols: market.vols.map((vol) => mapVol(vol, (value) => Math.max(value, floor))),
    correlation: market.correlation.map((row, i) =>
      row.map((rho, j) => (i === j || !singular ? rho : (1 - shrink) * rho)),
    ),
  };
}
