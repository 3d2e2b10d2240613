import { ENGINES } from "../engines/registry";
import type { Surface } from "../surface/surface";

/** The newest format, and so the newest that this release reads. */
export const LATEST_VERSION = 3;

/** Every place in a spec that readers of version 1 know, as `placesIn` writes it. This is a record, and never changes. */
const VERSION_1 = {
  market: "names[] spots[] vols[] vols[].times[] vols[].spots[] vols[].values[][] dividends[] rate correlation[][]",
  contract: `payoff=basket payoff=min payoff=max payoff=geometric payoff=autocallable payoff
    type strike weights[] maturity exercise exerciseTimes[] rebate barriers[].asset barriers[].direction
    barriers[].knock barriers[].level barriers[].monitoringTimes[] notional initialLevels[] observationTimes[]
    autocallLevel couponLevel coupon memory knockInLevel`,
  solver: "method tolerance budget seed region[][] keepTimes[] bits timeSteps maxRank boundary scheme domain[][]",
};

/** What version 2 added. This is a record too. */
const VERSION_2 = {
  market: "date holidays[] rate.times[] rate.zeroRates[] rate.discountFactors[]",
  contract: "paymentTimes[]",
};

/** The earliest format that holds a surface, so that older releases open all that they can, and refuse the rest clearly. */
export function versionFor({ spec, result }: Surface): number {
  const since = new Map<string, number>(
    [VERSION_1, VERSION_2].flatMap((added, at) =>
      Object.entries(added).flatMap(([section, places]) =>
        places.split(/\s+/).map((place) => [`.${section}.${place}`, at + 1] as const),
      ),
    ),
  );
  const versions = [...new Set(placesIn(spec, ""))].map((place) => since.get(place) ?? LATEST_VERSION);
  return Math.max(...versions, ENGINES[result.method].fileVersion);
}

/** The path to each value. A new field, a new form of an old one and a new payoff all give a new path. */
function* placesIn(value: unknown, path: string): Generator<string> {
  if (Array.isArray(value)) {
    for (const entry of value) yield* placesIn(entry, `${path}[]`);
  } else if (value === null) {
    yield `${path}=null`;
  } else if (typeof value === "object") {
    for (const [key, entry] of Object.entries(value)) yield* placesIn(entry, `${path}.${key}`);
  } else if (value !== undefined) {
    yield path.endsWith(".payoff") && typeof value === "string" ? `${path}=${value}` : path;
  }
}
