import type { Market } from "@fullgrid/bs-pricing";

const SPOTS = [10, 11, 12, 13, 14];
const VOLS = [0.25, 0.15, 0.2, 0.1, 0.15];
const CORRELATION = [
  [1, 0.4, 0.3, 0.2, 0.1],
  [0.4, 1, 0.2, 0.3, 0.4],
  [0.3, 0.2, 1, 0.1, 0.2],
  [0.2, 0.3, 0.1, 1, 0.3],
  [0.1, 0.4, 0.2, 0.3, 1],
];

export interface ConstantMarket extends Market {
  readonly vols: readonly number[];
}

/** The first few assets of the market in Arenstein and Kastoryano (2026). */
export function marketOf(assets: number): ConstantMarket {
  const spots = SPOTS.slice(0, assets);
  return {
    names: spots.map((_, asset) => `S${asset + 1}`),
    spots,
    vols: VOLS.slice(0, assets),
    dividends: spots.map(() => 0),
    rate: 0.05,
    correlation: CORRELATION.slice(0, assets).map((row) => row.slice(0, assets)),
  };
}
