// The inputs and figures of Arenstein and Kastoryano (2026), arXiv:2601.00009. Its times are for Python on an M3 Pro.
import type { Market, OptionTerms } from "@fullgrid/references";

export const ONE_ASSET = { type: "call", strike: 65, rate: 0.08, vol: 0.3, maturity: 0.25 } as const;

/** The mean and the largest absolute error over a grid. */
export interface Errors {
  readonly mean: number;
  readonly max: number;
}

export interface OneAssetRow {
  readonly bits: number;
  readonly steps: number;
  readonly price: Errors;
  readonly seconds: number;
}

export const TIME_STEPPING: readonly OneAssetRow[] = [
  { bits: 6, steps: 32, price: { mean: 4.1e-3, max: 5.0e-2 }, seconds: 0.041 },
  { bits: 7, steps: 64, price: { mean: 1.6e-3, max: 2.7e-2 }, seconds: 0.119 },
  { bits: 8, steps: 128, price: { mean: 4.2e-4, max: 4.9e-3 }, seconds: 0.361 },
  { bits: 9, steps: 256, price: { mean: 2.0e-4, max: 3.2e-3 }, seconds: 1.071 },
];

export const SPACE_TIME: readonly OneAssetRow[] = [
  { bits: 5, steps: 32, price: { mean: 7.1e-3, max: 3.7e-2 }, seconds: 0.01 },
  { bits: 6, steps: 64, price: { mean: 2.3e-3, max: 1.2e-2 }, seconds: 0.02 },
  { bits: 7, steps: 128, price: { mean: 8.8e-4, max: 4.1e-3 }, seconds: 0.07 },
  { bits: 8, steps: 256, price: { mean: 4.0e-4, max: 1.4e-3 }, seconds: 0.14 },
];

/** On the grids of {@link SPACE_TIME}. The time is that of gamma alone. */
export const GREEKS: readonly { readonly delta: Errors; readonly gamma: Errors; readonly seconds: number }[] = [
  { delta: { mean: 1.1e-3, max: 5.3e-3 }, gamma: { mean: 3.3e-4, max: 1.2e-3 }, seconds: 0.002 },
  { delta: { mean: 4.0e-4, max: 2.1e-3 }, gamma: { mean: 1.0e-4, max: 4.5e-4 }, seconds: 0.003 },
  { delta: { mean: 1.5e-4, max: 8.8e-4 }, gamma: { mean: 3.4e-5, max: 1.9e-4 }, seconds: 0.005 },
  { delta: { mean: 6.2e-5, max: 4.7e-4 }, gamma: { mean: 1.9e-5, max: 1.5e-4 }, seconds: 0.007 },
];

/** Each table has these rows: for each count of assets a coarser grid and a finer one. */
export const GRIDS = [3, 4, 5].flatMap((assets) =>
  [false, true].map((finer) => ({ assets, finer, bits: (assets === 5 ? 8 : 7) + Number(finer) })),
);

export interface PrintedTable {
  readonly name: string;
  readonly payoff: "basket" | "min";
  readonly exercise: "european" | "american";
  /** The bound on the relative error on the finer grids. It is one point more on the coarser. */
  readonly error: number;
  readonly seconds: readonly number[];
  readonly exerciseSeconds?: readonly number[];
}

export const TABLES: readonly PrintedTable[] = [
  {
    name: "European basket",
    payoff: "basket",
    exercise: "european",
    error: 0.01,
    seconds: [16, 42, 55, 112, 198, 433],
  },
  { name: "European worst-of", payoff: "min", exercise: "european", error: 0.01, seconds: [9, 23, 29, 61, 106, 224] },
  {
    name: "American basket",
    payoff: "basket",
    exercise: "american",
    error: 0.02,
    seconds: [20, 54, 71, 143, 253, 558],
    exerciseSeconds: [5, 13, 21, 44, 72, 159],
  },
  {
    name: "American worst-of",
    payoff: "min",
    exercise: "american",
    error: 0.01,
    seconds: [31, 83, 115, 233, 430, 953],
  },
];

export const REPRICING = { bits: 10, strike: 33, shift: 0.1, seconds: 240, error: 0.02 };

/** The mean squared errors that the paper finds enough, for a basket's right-hand side and a worst-of's payoff. */
export const ENOUGH_MSE = { basket: 1e-3, min: 1e-2 };

const SPOTS = [10, 11, 12, 13, 14];
const VOLS = [0.25, 0.15, 0.2, 0.1, 0.15];
const CORRELATION = [
  [1, 0.4, 0.3, 0.2, 0.1],
  [0.4, 1, 0.2, 0.3, 0.4],
  [0.3, 0.2, 1, 0.1, 0.2],
  [0.2, 0.3, 0.1, 1, 0.3],
  [0.1, 0.4, 0.2, 0.3, 1],
];
/** The paper has none for one and two assets; those are at the money. */
const BASKET_STRIKES = [10, 21, 34, 47, 62];

export interface FlatMarket extends Market {
  readonly vols: readonly number[];
  readonly rate: number;
  readonly correlation: readonly (readonly number[])[];
}

export function marketOf(assets: number): FlatMarket {
  return {
    spots: SPOTS.slice(0, assets),
    vols: VOLS.slice(0, assets),
    rate: 0.05,
    correlation: CORRELATION.slice(0, assets).map((row) => row.slice(0, assets)),
  };
}

export function putOf(
  assets: number,
  payoff: PrintedTable["payoff"] = "basket",
  exercise: PrintedTable["exercise"] = "european",
): OptionTerms {
  return { payoff, type: "put", strike: payoff === "basket" ? BASKET_STRIKES[assets - 1] : 10, maturity: 1, exercise };
}

/** The lowest and highest spot of each asset, a number of deviations from today's. */
export function boxOf({ spots, vols }: FlatMarket, deviations: number): [number, number][] {
  return spots.map((spot, asset) => {
    const factor = Math.exp(deviations * vols[asset]);
    return [spot / factor, spot * factor];
  });
}
