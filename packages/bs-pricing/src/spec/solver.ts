import { refuse } from "../input/input-error";
import type { Market } from "../market/market";
import { brief } from "../input/phrases";
import { dateReader } from "./dates";
import { oneAnAsset } from "../input/read";
import type { ReadSpec } from "./schema";
import type { SolverSettings } from "./spec";

type Pair = readonly [number, number];

/** Checks the solver's settings against the market and the maturity, and fills in their defaults. */
export function checkSolver(given: ReadSpec["solver"], market: Market, maturity: number): SolverSettings {
  const { method = "auto", tolerance = 1e-3, budget = 60, seed = 1, region, keepTimes = [], ...expert } = given ?? {};
  const multiples = region && checkRegion(region, market.spots.length);
  if (expert.domain) checkDomain(expert.domain, market, multiples);
  const kept = dateReader(maturity)("solver.keepTimes", keepTimes).filter((time) => time > 0);
  return {
    method,
    tolerance,
    budget,
    seed,
    ...(multiples && { region: multiples }),
    ...(kept.length > 0 && { keepTimes: kept }),
    ...expert,
  };
}

function checkRegion(region: Pair | readonly Pair[], assets: number): readonly Pair[] {
  const check = (field: string, [low, high]: Pair): Pair => {
    if (low <= 1 && high >= 1) return [low, high];
    const fact = low > high ? "has its highest first" : "leaves out today's spot";
    return refuse(
      field,
      `is [${low}, ${high}], which ${fact}. Give multiples of the spot, such as [0.8, 1.2] or ["80%", "120%"].`,
    );
  };
  if (isPair(region)) return Array.from({ length: assets }, () => check("solver.region", region));
  return oneAnAsset("solver.region", region, assets).map((pair, asset) => check(`solver.region[${asset}]`, pair));
}

function isPair(region: Pair | readonly Pair[]): region is Pair {
  return typeof region[0] === "number";
}

function checkDomain(domain: readonly Pair[], { spots }: Market, region: readonly Pair[] | undefined): void {
  oneAnAsset("solver.domain", domain, spots.length).forEach(([low, high], asset) => {
    const [field, spot] = [`solver.domain[${asset}]`, spots[asset]];
    if (!(low < spot && spot < high)) {
      refuse(
        field,
        `is [${low}, ${high}], which does not enclose the spot ${spot}. Give the lowest and the highest spot.`,
      );
    }
    const [from, to] = (region?.[asset] ?? [1, 1]).map((multiple) => Number(brief(multiple * spot, 14)));
    if (from < low || to > high) {
      refuse(
        field,
        `is [${low}, ${high}], but solver.region runs from ${from} to ${to}. Widen the domain, or narrow the region.`,
      );
    }
  });
}
