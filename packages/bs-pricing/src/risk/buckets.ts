import { isBucketOf, type Kind } from "./kinds";

export interface Buckets {
  /** For each parallel move of a kind, its parts by pillar, which add up to it. A flat input has one. */
  readonly parts: number[][];
  /** The most by which any such parts missed their whole, as they were found. */
  readonly gap: number;
}

/** Each bucket has its own small error, so what they lack of their whole is shared out in proportion to their sizes. */
export function bucketsOf({ parameters }: Kind, slopes: readonly number[]): Buckets {
  let gap = 0;
  const buckets = [...parameters.keys()].filter((at) => "pillar" in parameters[at]);
  const parts = parameters.flatMap((whole, at) => {
    if ("pillar" in whole) return [];
    const own = buckets.filter((other) => isBucketOf(whole, parameters[other])).map((other) => slopes[other]);
    if (own.length === 0) return [[slopes[at]]];
    const rest = own.reduce((left, slope) => left - slope, slopes[at]);
    const size = own.reduce((sum, slope) => sum + Math.abs(slope), 0);
    gap = Math.max(gap, Math.abs(rest));
    return [own.map((slope) => slope + rest * (size > 0 ? Math.abs(slope) / size : 1 / own.length))];
  });
  return { parts, gap };
}
