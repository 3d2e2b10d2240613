import type { LocalVolatility, Market } from "../market/market";

/** An input of the market that a price is sensitive to. The listed correlations move together. */
export type Factor =
  | { readonly kind: "vol" | "dividend"; readonly asset: number }
  | { readonly kind: "rate" }
  | { readonly kind: "correlation"; readonly pairs: readonly Pair[] };

export type Pair = readonly [number, number];

export function pairsOf(assets: number): Pair[] {
  return Array.from({ length: assets }, (_, j) => Array.from({ length: j }, (_, i): Pair => [i, j])).flat();
}

/** The market with one factor moved by `amount`. A vol table moves as a whole. */
export function shifted(market: Market, factor: Factor, amount: number): Market {
  switch (factor.kind) {
    case "rate":
      return { ...market, rate: market.rate + amount };
    case "dividend":
      return { ...market, dividends: market.dividends.with(factor.asset, market.dividends[factor.asset] + amount) };
    case "vol": {
      const vol = mapVol(market.vols[factor.asset], (value) => value + amount);
      return { ...market, vols: market.vols.with(factor.asset, vol) };
    }
    case "correlation": {
      const correlation = market.correlation.map((row) => [...row]);
      for (const [i, j] of factor.pairs) correlation[j][i] = correlation[i][j] += amount;
      return { ...market, correlation };
    }
  }
}

export function mapVol(vol: number | LocalVolatility, change: (value: number) => number): number | LocalVolatility {
  return typeof vol === "number" ? change(vol) : { ...vol, values: vol.values.map((row) => row.map(change)) };
}

/** The assets whose motion a factor bears on alone; none for the rate. */
export function assetsOf(factor: Factor): number[] {
  return factor.kind === "rate" ? [] : factor.kind === "correlation" ? factor.pairs.flat() : [factor.asset];
}
