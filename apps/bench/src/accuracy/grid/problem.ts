import type { AutocallableTerms, OptionTerms, Rights } from "@fullgrid/references";
import type { FlatSpec } from "../draw";
import { choleskyOf, dot } from "../markets";
import { CAP, NOTIONAL, type NamedPayoff } from "../payoffs";

/** In the order of `Shape` in native/job.hpp. */
export const SHAPES = [
  "basket",
  "min",
  "max",
  "all-above",
  "basket-digital",
  "capped-call",
  "straddle",
  "mean-of-puts",
  "root-of-basket",
  "autocallable",
] as const;

/** ln S(t) = `logSpot` + `drift` · t + `loadings` · W(t), for independent Brownian motions W. */
export interface Asset {
  readonly logSpot: number;
  readonly drift: number;
  readonly loadings: readonly number[];
  /** In a basket. A minimum or a maximum has it in the spot instead. */
  readonly weight: number;
}

/** A contract under constant vols and rates. Barrier levels are in the units of `assets`. */
export interface Problem {
  readonly rate: number;
  readonly assets: readonly Asset[];
  readonly shape: (typeof SHAPES)[number];
  /** 1 for a call, and −1 for a put. */
  readonly sign: number;
  /** For a note, its knock-in level. */
  readonly strike: number;
  readonly cap?: number;
  readonly notional: number;
  readonly rights: Rights;
  readonly note?: Pick<AutocallableTerms, "observationTimes" | "memory"> &
    Record<"autocallLevel" | "couponLevel" | "coupon", number>;
}

/** `undefined` for a payoff that the grid does not have. */
export function problemOf({ market, contract }: FlatSpec): Problem | undefined {
  const { rate, spots, vols, dividends } = market;
  const assets = choleskyOf(market).map((row, i) => ({
    logSpot: Math.log(spots[i]),
    drift: rate - dividends[i] - vols[i] ** 2 / 2,
    loadings: spots.map((_, k) => vols[i] * (row[k] ?? 0)),
    weight: 1 / spots.length,
  }));
  if (contract.payoff === "autocallable") return noteProblem(rate, assets, contract);
  const { payoff } = contract;
  if (typeof payoff === "object") return customProblem(rate, assets, payoff, contract);
  return optionProblem(rate, assets, contract as OptionTerms);
}

function optionProblem(rate: number, assets: readonly Asset[], contract: OptionTerms): Problem | undefined {
  const { payoff, type, strike, weights } = contract;
  if (!weights) return undefined;
  const common = { rate, sign: type === "call" ? 1 : -1, strike, notional: 1, rights: contract };
  if (payoff === "basket")
    return { ...common, shape: payoff, assets: assets.map((asset, i) => ({ ...asset, weight: weights[i] })) };
  if (payoff !== "geometric")
    return weights.every((weight) => weight === 1) ? { ...common, shape: payoff, assets } : undefined;

  // A geometric basket is one more lognormal asset, and the only one that pays.
  const mean = (entry: (asset: Asset) => number): number => dot(weights, assets.map(entry));
  const product = {
    logSpot: mean(({ logSpot }) => logSpot),
    drift: mean(({ drift }) => drift),
    loadings: assets.map((_, k) => mean(({ loadings }) => loadings[k])),
    weight: 1,
  };
  return { ...common, shape: "basket", assets: [...assets.map((asset) => ({ ...asset, weight: 0 })), product] };
}

function customProblem(
  rate: number,
  assets: readonly Asset[],
  { name, strike }: NamedPayoff,
  rights: Rights,
): Problem | undefined {
  if (name === "best-less-mean" || rights.barriers) return undefined;
  const performances = assets.map((asset) => ({ ...asset, logSpot: 0 }));
  const sign = name === "basket-digital" ? -1 : 1;
  return { rate, assets: performances, shape: name, sign, strike, cap: CAP, notional: NOTIONAL, rights };
}

function noteProblem(rate: number, assets: readonly Asset[], contract: AutocallableTerms): Problem | undefined {
  const { payoff, notional, initialLevels, knockInLevel, observationTimes, memory, ...levels } = contract;
  const { autocallLevel, couponLevel, coupon, ...otherTerms } = levels;
  if (typeof autocallLevel !== "number" || typeof couponLevel !== "number" || typeof coupon !== "number")
    return undefined;
  if (Object.keys(otherTerms).length > 0 || couponLevel > autocallLevel || knockInLevel > 1) return undefined;
  return {
    rate,
    assets: assets.map((asset, i) => ({ ...asset, logSpot: asset.logSpot - Math.log(initialLevels[i]) })),
    shape: payoff,
    sign: -1,
    strike: knockInLevel,
    notional,
    rights: { maturity: Math.max(...observationTimes) },
    note: { observationTimes, memory, autocallLevel, couponLevel, coupon },
  };
}

/** Whether the payoff depends on a weighted sum of the spots, or else on their order. */
export function isOnBasket({ shape }: Problem): boolean {
  return !["min", "max", "all-above", "autocallable"].includes(shape);
}

/** Whether the holder may exercise early on a concave kink of the payoff. */
export function isRidged({ shape, sign, assets, rights: { exercise = "european" } }: Problem): boolean {
  const concave = shape === "capped-call" || (assets.length > 1 && shape === (sign > 0 ? "min" : "max"));
  return concave && exercise !== "european";
}
