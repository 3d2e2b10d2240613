import { refuse } from "../input/input-error";
import type { Market } from "../market/market";
import { constantVols } from "../market/volatility/volatility";
import { pairsOf, type Factor } from "../risk/factors";
import { uniformCorrelation } from "../market/correlation";

/** The parameters of a fit, which all have one range. */
export interface Unknowns {
  readonly names: readonly string[];
  readonly factors: readonly Factor[];
  readonly start: readonly number[];
  readonly lowest: number;
  readonly highest: number;
  readonly marketAt: (values: readonly number[], market: Market) => Market;
  /** The change in a parameter over which prices are far from linear in it. */
  readonly scaleAt: (value: number) => number;
  /** A parameter with more uncertainty than this is not determined. */
  readonly vagueAt: (value: number) => number;
  /** A few settings that span the range, the cheapest to solve first. */
  readonly survey: readonly (readonly number[])[];
}

/** One correlation for every pair, short of the two ends at which the matrix is singular. */
export function correlationUnknown({ spots, correlation }: Market): Unknowns {
  const assets = spots.length;
  if (assets < 2) refuse("fit", "is correlation, but the market has one asset. Fit vols instead.");
  const pairs = pairsOf(assets);
  const [lowest, highest] = [-0.9999 / (assets - 1), 0.9999];
  const mean = pairs.reduce((sum, [i, j]) => sum + correlation[i][j], 0) / pairs.length;
  return {
    names: ["correlation"],
    factors: [{ kind: "correlation", pairs }],
    start: [Math.min(Math.max(mean, 0.8 * lowest), 0.9)],
    lowest,
    highest,
    marketAt: ([rho], market) => ({ ...market, correlation: uniformCorrelation(assets, rho) }),
    scaleAt: (rho) => Math.min(0.5, 0.02 + 2 * Math.min(rho - lowest, highest - rho)),
    vagueAt: () => 0.1,
    survey: [0, 0.5, 0.5 * lowest, 0.9, 0.9 * lowest, highest, lowest].map((rho) => [rho]),
  };
}

export function volUnknowns(market: Market): Unknowns {
  const vols = constantVols(market);
  if (!vols) refuse("fit", "is vols, but market.vols holds a table. Give one vol an asset to start from.");
  const [lowest, highest] = [1e-3, 4];
  return {
    names: market.names.map((name) => `vol ${name}`),
    factors: vols.map((_, asset) => ({ kind: "vol", asset })),
    start: vols.map((vol) => Math.max(vol, 0.02)),
    lowest,
    highest,
    marketAt: (values, market) => ({ ...market, vols: values }),
    scaleAt: (vol) => Math.max(vol, 0.01),
    vagueAt: (vol) => Math.max(0.2 * vol, 0.01),
    survey: [0.2, 0.5, 0.05, lowest, 1, 2, highest].map((vol) => vols.map(() => vol)),
  };
}
