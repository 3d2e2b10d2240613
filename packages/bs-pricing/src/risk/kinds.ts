import type { Market } from "../market/market";
import { pairsOf, type Parameter } from "../model/model";

/** Parameters whose sensitivities are in the same units, and are held to a share of the largest of them. */
export interface Kind {
  readonly name: string;
  readonly parameters: readonly Parameter[];
}

/** The times by which each asset's vols are quoted, and the rate. None for a flat one. */
interface BucketTimes {
  readonly vegaBucketTimes: readonly (readonly number[])[];
  readonly rhoBucketTimes: readonly number[];
}

export function bucketTimesOf({ vols, rate }: Market): BucketTimes {
  return {
    vegaBucketTimes: vols.map((vol) => (typeof vol === "number" ? [] : vol.times)),
    rhoBucketTimes: typeof rate === "number" ? [] : rate.times,
  };
}

/** The vols, the dividends, the rate, and the correlations in the order of `pairsOf`. Any buckets follow the parallel moves. */
export function kindsOf({ spots }: Market, buckets?: BucketTimes): Kind[] {
  const pillarsOf = (times: readonly number[] = []): number[] => (times.length > 1 ? [...times.keys()] : []);
  const vols = spots.map((_, asset) => ({ kind: "vol", asset }) as const);
  const volBuckets = vols.flatMap((vol) =>
    pillarsOf(buckets?.vegaBucketTimes[vol.asset]).map((pillar) => ({ ...vol, pillar })),
  );
  const rateBuckets = pillarsOf(buckets?.rhoBucketTimes).map((pillar) => ({ kind: "rate", pillar }) as const);
  return [
    { name: "the vols", parameters: [...vols, ...volBuckets] },
    { name: "the dividends", parameters: spots.map((_, asset) => ({ kind: "dividend", asset })) },
    { name: "the rate", parameters: [{ kind: "rate" }, ...rateBuckets] },
    {
      name: "the correlations",
      parameters: pairsOf(spots.length).map((pair) => ({ kind: "correlation", pairs: [pair] })),
    },
  ];
}

/** Whether a parameter is one pillar of a parallel move. */
export function isBucketOf(whole: Parameter, part: Parameter): boolean {
  if ("pillar" in whole || !("pillar" in part) || part.kind !== whole.kind) return false;
  return part.kind === "rate" || (whole.kind === "vol" && whole.asset === part.asset);
}
