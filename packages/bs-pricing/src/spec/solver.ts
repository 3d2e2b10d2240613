import { ENGINE_NAMES } from "../engines/registry";
import { type Fields, optional, perAsset, positive, type Read } from "../input/fields";
import { refuse } from "../input/input-error";
import { LIMITS } from "../input/limits";
import { brief } from "../input/phrases";
import { onePerAsset } from "../input/read";
import { either, fraction, isList, keyword, list, type Reader, whole } from "../input/readers";
import type { Market } from "../market/market";
import type { Context } from "../products/product";
import { datesUntil } from "../time/dates-until";
import { times } from "../time/fields";
import { isSchedule } from "../time/time";
import type { SolverSettings, SolverSpec } from "./spec";

type Pair = readonly [number, number];

export function solverFields(): Fields<SolverSpec> {
  const multiples = pair(fraction('a multiple of the spot above zero, such as 0.8 or "80%"', { above: 0 }));
  const tolerance = fraction("a relative error between 0 and 1, such as 1e-3", { above: 0, below: 1 });
  return {
    method: optional("Default: auto.", keyword(["auto", ...ENGINE_NAMES])),
    tolerance: optional("Bound on the error, relative to the price. Default: 1e-3.", tolerance),
    region: optional(
      "The spots that a surface must cover, as multiples of each spot: one pair, or one per asset. Default: [0.8, 1.2], and for a note all its levels.",
      either(multiples, perAsset(multiples, "pairs"), (input) => isList(input) && isList(input[0])),
    ),
    keepTimes: optional("Later times at which a surface must answer too.", times(0, LIMITS.keepTimes)),
    budget: optional("Seconds after which a run ends with its best result. Default: 60.", positive("seconds")),
    bits: optional("Fixes the grid at 2^bits points per asset.", whole(2, LIMITS.bits)),
    timeSteps: optional("Fixes the number of time steps.", whole(1, LIMITS.timeSteps)),
    maxRank: optional("Caps the ranks.", whole(1, LIMITS.maxRank)),
    seed: optional("Seeds the choice of sample points.", whole(0, 2 ** 32 - 1)),
    boundary: optional("The faces of the box, for the paper's solvers.", keyword(["accurate", "paper", "neumann"])),
    scheme: optional("The scheme in time, for the paper's solvers.", keyword(["second-order", "backward-euler"])),
    domain: optional(
      "A fixed box of spots for the paper's solvers: [lowest, highest] for each asset.",
      perAsset(pair(positive("a spot")), "pairs"),
    ),
  };
}

function pair(entry: Reader<number>): Reader<readonly [number, number]> {
  return list(entry, "the lowest and the highest", 2, 2) as Reader<[number, number]>;
}

/** Checks the solver's settings against the market and the maturity, and fills in their defaults. */
export function checkSolver(given: Read<SolverSpec> | undefined, maturity: number, context: Context): SolverSettings {
  const { method = "auto", tolerance = 1e-3, budget = 60, seed = 1, region, keepTimes = [], ...expert } = given ?? {};
  const { market, timeline, warnings } = context;
  const multiples = region && checkRegion(region, market.spots.length);
  if (expert.domain) checkDomain(expert.domain, market, multiples);
  const kept = datesUntil(maturity, timeline)("solver.keepTimes", keepTimes, LIMITS.keepTimes).filter(
    (time) => time > 0,
  );
  const passed = isSchedule(keepTimes)
    ? undefined
    : timeline.list("solver.keepTimes", keepTimes).find((time) => time < 0);
  if (passed)
    warnings.push(`solver.keepTimes has ${timeline.show(passed)}, before market.date. Such dates are not kept.`);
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
  return onePerAsset("solver.region", region, assets).map((pair, asset) => check(`solver.region[${asset}]`, pair));
}

function isPair(region: Pair | readonly Pair[]): region is Pair {
  return typeof region[0] === "number";
}

function checkDomain(domain: readonly Pair[], { spots }: Market, region: readonly Pair[] | undefined): void {
  onePerAsset("solver.domain", domain, spots.length).forEach(([low, high], asset) => {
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
