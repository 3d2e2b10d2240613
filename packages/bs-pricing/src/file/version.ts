import { ENGINES } from "../engines/registry";
import type { ValidSpec } from "../spec/spec";
import type { Surface } from "../surface/surface";

/** The newest format, and so the newest that this release reads. */
export const LATEST_VERSION = 2;

/** The fields that readers of version 1 know. This is a record, and never changes. */
const VERSION_1: Readonly<Record<keyof ValidSpec, string>> = {
  market: "names spots vols dividends rate correlation",
  contract:
    "payoff type strike weights maturity exercise exerciseTimes barriers rebate notional initialLevels observationTimes autocallLevel couponLevel coupon memory knockInLevel",
  solver: "method tolerance budget seed region keepTimes bits timeSteps maxRank boundary scheme domain",
};

/** The earliest format that holds a surface, so that older releases open all that they can, and refuse the rest clearly. */
export function versionFor({ spec, result }: Surface): number {
  const sections = Object.keys(VERSION_1) as (keyof ValidSpec)[];
  const known = sections.every((name) =>
    Object.keys(spec[name]).every((key) => VERSION_1[name].split(" ").includes(key)),
  );
  return Math.max(known && typeof spec.market.rate === "number" ? 1 : 2, ENGINES[result.method].fileVersion);
}
