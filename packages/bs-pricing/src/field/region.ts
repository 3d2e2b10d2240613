import type { Points } from "../contract/event";

/** A box of spots. */
export interface Region {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** A spot that misses the region by a rounding error, as 0.8 × 11 misses 8.8, is inside it. */
const SLACK = 1e-12;

/** False for NaN too. */
export function covers({ lower, upper }: Region, asset: number, spot: number): boolean {
  return spot >= lower[asset] * (1 - SLACK) && spot <= upper[asset] * (1 + SLACK);
}

/** The indices of the points that lie outside the region. */
export function pointsOutside(region: Region, { count, spots }: Points): number[] {
  const outside: number[] = [];
  for (let point = 0; point < count; point++) {
    let asset = 0;
    while (asset < spots.length && covers(region, asset, spots[asset][point])) asset++;
    if (asset < spots.length) outside.push(point);
  }
  return outside;
}
