import type { Market } from "@fullgrid/bs-pricing";
import { marketOf as paperMarket } from "../paper/printed";

export interface ConstantMarket extends Market {
  readonly vols: readonly number[];
  readonly dividends: readonly number[];
  readonly rate: number;
}

/** The first few assets of the paper's market, with its defaults filled in. */
export function marketOf(assets: number): ConstantMarket {
  const market = paperMarket(assets);
  return { ...market, names: market.spots.map((_, asset) => `S${asset + 1}`), dividends: market.spots.map(() => 0) };
}
