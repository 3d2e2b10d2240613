/**
 * An exercise value of `sign · (W − strike)`, where W is the least of the scaled spots for a sign of 1, and the greatest
 * for −1. It has a ridge wherever two of them tie for W. Assets with a scale of zero take no part.
 */
export interface Ridges {
  readonly scales: readonly number[];
  readonly sign: 1 | -1;
  readonly strike: number;
}

/** The assets that take part, from the one that sets W on, with each one's distance from it in the log. */
export function standingsAt({ scales, sign }: Ridges, spots: readonly number[]): { asset: number; gap: number }[] {
  const places = scales
    .flatMap((scale, asset) => (scale > 0 ? [{ asset, gap: sign * Math.log(scale * spots[asset]) }] : []))
    .sort((a, b) => a.gap - b.gap);
  return places.map(({ asset, gap }) => ({ asset, gap: gap - places[0].gap }));
}
