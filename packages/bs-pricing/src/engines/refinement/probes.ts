import { createRandom } from "@fullgrid/tt-core";
import { type Contract, priceScale } from "../../contract/contract";
import type { Points } from "../../contract/event";
import { pointsOf } from "../../contract/points";
import type { Region } from "../../field/region";

/**
 * `count` points at which to measure an error over a region: the spots first, then corners (up to half of the rest, all
 * of them if they fit), then points on faces and in the interior by turns.
 */
export function probePoints(region: Region, spots: readonly number[], count: number, seed: number): Points {
  const random = createRandom(seed);
  const assets = spots.length;
  const shares = cornersOf(assets, Math.floor(count / 2), random);
  for (let turn = 0; shares.length < count - 1; turn++) {
    const share = spots.map(() => random());
    const face = turn >> 1;
    if (turn % 2 === 0 && assets > 1) share[(face >> 1) % assets] = face % 2;
    shares.push(share);
  }
  const place = (share: number, asset: number): number =>
    share === 1 ? region.upper[asset] : region.lower[asset] + share * (region.upper[asset] - region.lower[asset]);
  return pointsOf([spots, ...shares.map((share) => share.map(place))]);
}

/** What the tolerance is relative to at each probe: its own price, or the scale at the spots, which come first. */
export function toleranceScales(prices: Float64Array, contract: Contract): Float64Array {
  return prices.map((price) => Math.max(Math.abs(price), priceScale(prices[0], contract)));
}

/** The largest of some absolute errors at the probes, each as a share of its scale. */
export function worstShare(errors: Float64Array, scales: Float64Array): number {
  return errors.reduce((worst, error, probe) => Math.max(worst, Math.abs(error) / scales[probe]), 0);
}

function cornersOf(assets: number, most: number, random: () => number): number[][] {
  const corner = (isUpper: (asset: number) => boolean): number[] =>
    Array.from({ length: assets }, (_, asset) => Number(isUpper(asset)));
  if (2 ** assets <= most) {
    return Array.from({ length: 2 ** assets }, (_, bits) => corner((asset) => (bits >> asset) % 2 === 1));
  }
  // All down and all up come first. The others draw how many assets are up, as an even draw would bunch about half.
  return Array.from({ length: most }, (_, index) => {
    const chance = index < 2 ? index : random();
    return corner(() => random() < chance);
  });
}
