import type { MarketSpec, Spec } from "@fullgrid/bs-pricing";

export interface Case {
  readonly name: string;
  readonly assets: number;
  readonly contract: Spec["contract"];
}

const MATURITY = 2;
const PILLARS = [0.25, 0.5, 1, MATURITY];
/** Implied vols at the pillars, less the last. Assets take these by turns, so that neighbours slope opposite ways. */
const SHAPES = [
  [0.06, 0.036, 0.015, 0],
  [-0.06, -0.036, -0.015, 0],
  [0.03, 0.03, 0.01, 0],
  [-0.02, 0, 0.01, 0],
];

const put = (payoff: "basket" | "min", exercise: "european" | "american", assets: number): Case => ({
  name: `${exercise === "american" ? "American" : "European"} ${payoff === "min" ? "worst-of" : "basket"} put`,
  assets,
  contract: { payoff, type: "put", strike: payoff === "min" ? 100 : 100 * assets, maturity: MATURITY, exercise },
});

export const CASES: readonly Case[] = [
  ...[3, 5, 10].map((assets) => put("basket", "european", assets)),
  ...[2, 3, 4, 5].map((assets) => put("basket", "american", assets)),
  ...[2, 3, 4, 5].map((assets) => put("min", "american", assets)),
  {
    name: "Quarterly worst-of note",
    assets: 3,
    contract: {
      payoff: "autocallable",
      notional: 100,
      initialLevels: [100, 100, 100],
      observationTimes: Array.from({ length: 4 * MATURITY }, (_, quarter) => (quarter + 1) / 4),
      autocallLevel: 1,
      couponLevel: 0.7,
      coupon: 2.5,
      knockInLevel: 0.6,
    },
  },
];

/** The first `sloped` assets have term structures. Each asset's implied vol at maturity is the same either way. */
export function marketOf(assets: number, sloped: number): MarketSpec {
  const vols = Array.from({ length: assets }, (_, asset) => {
    const vol = 0.2 + 0.015 * asset;
    return asset < sloped ? { times: PILLARS, implied: SHAPES[asset % SHAPES.length].map((gap) => vol + gap) } : vol;
  });
  return { spots: vols.map(() => 100), vols, rate: 0.04, dividends: 0.015, correlation: 0.5 };
}
