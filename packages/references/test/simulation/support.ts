import type { LocalVolatility, Market } from "../../src";

/** The same market with each vol written as a table, which sends a contract to the stepped simulation. */
export function asTables(market: Market): Market {
  const table = (vol: number): LocalVolatility => ({ times: [0], spots: [50, 150], values: [[vol, vol]] });
  return { ...market, vols: market.vols.map((vol) => (typeof vol === "number" ? table(vol) : vol)) };
}

/** From 45% at a spot of 50 down to 15% at 125, and flat beyond. */
export const SKEW: LocalVolatility = { times: [0], spots: [50, 125], values: [[0.45, 0.15]] };

export function skewAt(spot: number): number {
  return Math.min(0.45, Math.max(0.15, 0.45 - 0.004 * (spot - 50)));
}
