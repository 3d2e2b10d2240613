import type { NoteMarket } from "../../note-pricer/note";
import { listOf, rounded, type RandomDraws } from "../random-draws";

const KINDS = ["equal", "equal", "equal", "sectors", "sectors", "sectors", "high", "negative", "singular"] as const;

export function drawNoteCorrelation(random: RandomDraws, assets: number): NoteMarket["correlation"] {
  if (assets === 1) return 0;
  switch (random.pick(KINDS)) {
    case "equal":
      return random.uniform(0.2, 0.85);
    case "sectors":
      return bySectors(random, assets);
    case "high":
      return random.pick([0.9, 0.95, 0.99]);
    case "negative":
      return rounded(-random.uniform(0.1, 0.9) / (assets - 1), 3);
    case "singular":
      return singular(random, assets);
  }
}

/** One factor for the market, and one for each of two sectors. */
function bySectors(random: RandomDraws, assets: number): number[][] {
  const loadings = listOf(assets, () => {
    const market = random.uniform(0.45, 0.9);
    return { market, sector: random.integer(0, 1), own: random.uniform(0.2, 0.9) * Math.sqrt(1 - market ** 2) };
  });
  return loadings.map((a) =>
    loadings.map((b) => (a === b ? 1 : rounded(a.market * b.market + (a.sector === b.sector ? a.own * b.own : 0), 3))),
  );
}

/** The first two assets move as one. Rounding cannot make such a matrix indefinite. */
function singular(random: RandomDraws, assets: number): number[][] {
  const others = random.uniform(0.3, 0.8);
  return listOf(assets, (i) => listOf(assets, (j) => (i === j || i + j === 1 ? 1 : others)));
}
