import { buildContract } from "./products/build";
import { chooseEngine } from "./engines/choose";
import type { EngineName, Progress, Region, Solution } from "./engines/engine";
import type { ValidSpec } from "./spec/spec";
import type { ValidateOptions } from "./spec/validate";
import type { Field } from "./field/field";
import { pointValueAt } from "./surface/greeks";
import { snapshotFrom } from "./surface/snapshot";
import { onePoint } from "./contract/points";
import { isDeterministic } from "./surface/region";
import type { PriceResult } from "./surface/surface";
import { isDecidedToday } from "./surface/values";

export interface SolveOptions extends ValidateOptions {
  /** Called as the work goes on. To cancel, throw from it. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface Run extends Solution {
  readonly method: EngineName;
}

/** One call's clock and budget. */
export interface Clock {
  readonly elapsed: () => number;
  /** Seconds of the budget that remain; never quite zero, so that an engine still makes its first, cheap run. */
  readonly left: () => number;
  readonly isOver: () => boolean;
}

export function startClock(budget: number, started: number): Clock {
  const elapsed = (): number => (performance.now() - started) / 1000;
  return {
    elapsed,
    left: () => Math.max(budget - elapsed(), Math.min(budget, 1e-3)),
    isOver: () => elapsed() > budget,
  };
}

/** Solves a spec at its spots, or over a region, with no engine if the answer is exact. */
export function runSpec(
  spec: ValidSpec,
  region: Region | undefined,
  budget: number,
  { onProgress }: SolveOptions,
): Run {
  const { market, solver } = spec;
  const contract = buildContract(spec.contract, market.spots);
  if (isDeterministic(contract, market) || (!region && isDecidedToday(contract, onePoint(market.spots)))) {
    return { ...EXACT, method: solver.method === "auto" ? "principal-axes" : solver.method };
  }
  const problem = { market, contract, settings: { ...solver, budget }, region, onProgress };
  const engine = chooseEngine(solver.method, problem);
  const solution = engine.solve(problem);
  if (!solution.fields.every(isFinite)) {
    throw new Error(`${engine.name} broke down: its result is not finite. Try another solver.method.`);
  }
  return { ...withFiniteEstimates(solution, contract.size), method: engine.name };
}

/** What a run says at the spots. */
export function resultOf(spec: ValidSpec, run: Run, warnings: readonly string[], clock: Clock): PriceResult {
  const { price, ...greeks } = pointValueAt(snapshotFrom(spec, 0, run.fields, 0), spec.market.spots);
  const { errorEstimate, converged, method, maxRank, details } = run;
  const seconds = clock.elapsed();
  return {
    price,
    errorEstimate,
    converged,
    method,
    ...greeks,
    maxRank,
    seconds,
    warnings: [...warnings, ...run.warnings],
    details,
  };
}

const EXACT: Solution = {
  fields: [],
  errorEstimate: 0,
  regionError: 0,
  converged: true,
  maxRank: 0,
  warnings: [],
  details: {},
  rerun: () => [],
};

function isFinite({ train, cash, shares }: Field): boolean {
  return [cash, ...shares].every(Number.isFinite) && train.cores.every((core) => core.data.every(Number.isFinite));
}

// JSON would turn an infinite estimate into null, which means a fixed grid. "As large as the contract" says it better.
function withFiniteEstimates(solution: Solution, size: number): Solution {
  const { errorEstimate, regionError, warnings } = solution;
  if ([errorEstimate, regionError].every((estimate) => estimate === null || Number.isFinite(estimate))) return solution;
  return {
    ...solution,
    errorEstimate: Number.isFinite(errorEstimate) ? errorEstimate : size,
    regionError: regionError === null || Number.isFinite(regionError) ? regionError : 1,
    converged: false,
    warnings: warnings.length > 0 ? warnings : ["The error could not be estimated. Raise solver.budget."],
  };
}
