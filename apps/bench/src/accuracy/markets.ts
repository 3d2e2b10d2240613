import type { LocalVolatility } from "@fullgrid/references";
import { createRandomDraws, listOf, rounded, type RandomDraws } from "./random-draws";

export interface FlatMarket {
  readonly spots: readonly number[];
  readonly vols: readonly number[];
  readonly dividends: readonly number[];
  readonly rate: number;
  readonly correlation: number | readonly (readonly number[])[];
}

/** A quarter of the draws have more than five assets. */
const ASSET_COUNTS = [1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6, 7, 8, 9, 10];

export function drawMarket(random: RandomDraws, mostAssets = 10): FlatMarket {
  const assets = random.pick(ASSET_COUNTS.filter((count) => count <= mostAssets));
  const equalSpots = random.chance(0.25);
  const paysDividends = random.chance(0.6);
  return {
    spots: listOf(assets, () => (equalSpots ? 100 : random.uniform(80, 125))),
    // From 1% to 100%, with a median of 26%.
    vols: listOf(assets, () => rounded(0.01 + 0.99 * random.uniform(0, 1) ** 2, 3)),
    dividends: listOf(assets, () => (paysDividends ? random.uniform(0, 0.1) : 0)),
    rate: random.uniform(-0.02, 0.15),
    correlation: assets === 1 ? 0 : drawCorrelation(random, assets),
  };
}

/** From a day to ten years, with a median of eleven months. */
export function drawMaturity(random: RandomDraws): number {
  return rounded(3650 ** Math.sqrt(random.uniform(0, 1)) / 365, 3);
}

function drawCorrelation(random: RandomDraws, assets: number): FlatMarket["correlation"] {
  switch (random.pick(["moderate", "moderate", "high", "negative", "factors", "factors"] as const)) {
    case "moderate":
      return random.uniform(0, 0.9);
    case "high":
      return random.pick([0.95, 0.99, 0.999]);
    case "negative":
      return rounded(-random.uniform(0.5, 0.98) / (assets - 1), 3);
    case "factors":
      return factorCorrelation(random, assets);
  }
}

/** Three common factors with loadings of either sign, which explain 30% to 95% of each asset's variance. */
function factorCorrelation(random: RandomDraws, assets: number): number[][] {
  const loadings = listOf(assets, () => {
    const direction = listOf(3, () => random.uniform(-0.7, 1));
    const scale = Math.sqrt(random.uniform(0.3, 0.95)) / Math.hypot(...direction);
    return direction.map((entry) => scale * entry);
  });
  return loadings.map((a, i) => loadings.map((b, j) => (i === j ? 1 : Number(dot(a, b).toFixed(3)))));
}

export function correlationOf({ correlation }: FlatMarket, i: number, j: number): number {
  return i === j ? 1 : typeof correlation === "number" ? correlation : correlation[i][j];
}

/** The Cholesky factor of the correlation. Each row ends on the diagonal. */
export function choleskyOf(market: FlatMarket): number[][] {
  const lower: number[][] = market.spots.map(() => []);
  lower.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const rest = correlationOf(market, i, j) - dot(row, lower[j]);
      row.push(j === i ? Math.sqrt(rest) : rest / lower[j][j]);
    }
  });
  return lower;
}

/** A fixed sample of roughly normal shocks with the market's correlation. */
export function sampleShocks(market: FlatMarket): number[][] {
  const lower = choleskyOf(market);
  const random = createRandomDraws(0);
  return listOf(200, () => {
    const normals = lower.map(() => random.uniform(-1, 1) + random.uniform(-1, 1) + random.uniform(-1, 1));
    return lower.map((row) => dot(row, normals));
  });
}

export function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((total, entry, k) => total + entry * b[k], 0);
}

/** A skew and a smile about `vol` that drift over time. One table in five depends on time alone. */
export function drawVolTable(random: RandomDraws, spot: number, vol: number, maturity: number): LocalVolatility {
  const [skew, smile] = random.chance(0.2) ? [0, 0] : [random.uniform(-0.3, 0.1), random.uniform(0, 0.08)];
  const trend = random.uniform(-0.4, 0.4);
  const [fractions, deviations] = [listOf(3, (k) => k / 2), listOf(7, (k) => k - 3)];
  const width = Math.min(0.7, vol * Math.sqrt(maturity));
  return {
    times: fractions.map((fraction) => rounded(fraction * maturity)),
    spots: deviations.map((z) => rounded(spot * Math.exp(z * width), 6)),
    values: fractions.map((fraction) =>
      deviations.map((z) => rounded(Math.min(1, vol * Math.exp(trend * fraction + skew * z + (smile * z * z) / 2)), 3)),
    ),
  };
}
