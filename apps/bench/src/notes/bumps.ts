import type { Spots } from "./cases";

/** Each asset in turn, moved up and then down by the share `bump`. */
export function bumpedSpots(spots: Spots, bump: number): Spots[] {
  return spots.flatMap((_, asset) => [1 + bump, 1 - bump].map((factor) => spots.with(asset, spots[asset] * factor)));
}

/** Central differences, from the prices at `bumpedSpots`. */
export function deltasOf(prices: readonly number[], spots: Spots, bump: number): number[] {
  return spots.map((spot, asset) => (prices[2 * asset] - prices[2 * asset + 1]) / (2 * bump * spot));
}
