import type { LocalVolatility } from "@fullgrid/references";
import { readFileSync } from "node:fs";
import { createRandomDraws, listOf } from "../accuracy/random-draws";
import type { Note } from "../note-pricer/note";

export type Spots = readonly number[];

export interface Case {
  readonly id: string;
  readonly note: Note;
  readonly scenarios: readonly Spots[];
}

/** A price's error is relative to the price, and a delta's to the largest delta. */
export const ACCURACY = { price: 1e-3, delta: 1e-2 };

/** The scenarios' spots, as multiples of today's: from the knock-in level to well above the call level. */
export const REGION = [0.6, 1.2] as const;

/** The first few scenarios have long-run prices. Each costs several seconds. */
export const CHECKED_SCENARIOS = 8;

const SCENARIOS = 1000;
const SPOT = 100;

const LOCAL_VOLS = JSON.parse(readFileSync(new URL("local-vols.json", import.meta.url), "utf8")) as LocalVolatility[];

/** A three-year worst-of phoenix note with memory, on assets with a skew like a stock index's. */
function skewPhoenix(assets: number): Case {
  const spots = listOf(assets, () => SPOT);
  const random = createRandomDraws(assets);
  return {
    id: `skew-phoenix-${assets}`,
    note: {
      market: {
        spots,
        vols: LOCAL_VOLS.slice(0, assets),
        rate: 0.04,
        dividends: spots.map(() => 0.015),
        correlation: 0.75,
      },
      contract: {
        payoff: "autocallable",
        notional: 100,
        initialLevels: spots,
        observationTimes: listOf(12, (quarter) => (quarter + 1) / 4),
        autocallLevel: 1,
        couponLevel: 0.7,
        coupon: 2.25,
        knockInLevel: 0.6,
        memory: true,
      },
    },
    scenarios: listOf(SCENARIOS, () => spots.map((spot) => random.uniform(REGION[0] * spot, REGION[1] * spot))),
  };
}

export const CASES: readonly Case[] = [3, 5].map(skewPhoenix);
