import type { Contract } from "../contract/contract";
import { priceScale } from "../engines/engine";
import { runSpec, type Clock, type Run, type SolveOptions } from "../run";
import type { ValidSpec } from "../spec/spec";
import { onePoint } from "../contract/points";
import { pricesAt } from "../surface/values";
import { pairsOf, type Factor } from "./factors";
import { largestOf, type SensitivityEstimator } from "./estimator";

/** The vegas, the dividend sensitivities, rho, and the correlation sensitivities in the order of `pairsOf`. */
export interface Sensitivities {
  readonly slopes: readonly (readonly number[])[];
  /** The largest error, as a share of the largest sensitivity of its kind. `null` if there was no finer run. */
  readonly error: number | null;
}

export interface RiskJob extends SolveOptions {
  readonly spec: ValidSpec;
  readonly contract: Contract;
  readonly estimator: SensitivityEstimator;
  readonly clock: Clock;
}

const MOST_REFINEMENTS = 4;
/** A run with less relative error than this needs no finer one. */
const NEGLIGIBLE = 1e-7;

/** The error allowed in a sensitivity, as a share of the largest of its kind. */
export function riskToleranceOf({ solver }: ValidSpec): number {
  return Math.max(5e-3, 5 * solver.tolerance);
}

/**
 * Reads each kind of sensitivity off ever finer runs, until the next one confirms it. The price's tolerance is not enough:
 * most of a note's price is its notional, which says nothing of its vegas.
 */
export function refineSensitivities(first: Run, job: RiskJob): Sensitivities {
  const { spec, contract, estimator, clock, onProgress } = job;
  const [price] = pricesAt({ contract, market: spec.market, fields: first.fields }, onePoint(spec.market.spots)).price;
  const scale = priceScale(price, contract);
  const runs: (Run | undefined)[] = [first];
  const kinds = kindsOf(spec).map(([name, factors]) => {
    for (let level = 0, run = first; ; level++) {
      const { slopes, errorBy } = estimator(run, factors, (fraction) =>
        onProgress?.({ stage: `Bumping ${name}`, fraction }),
      );
      if (runs.length === level + 1) runs.push(finerThan(run, scale, job));
      const finer = runs[level + 1];
      if (!finer) return { slopes, error: null };
      // As with a price, a kind that is next to nothing is measured against a floor.
      const error = errorBy(finer) / Math.max(largestOf(slopes), 0.01 * scale);
      const isLast = finer === run || level === MOST_REFINEMENTS || clock.isOver();
      if (error <= riskToleranceOf(spec) || isLast) return { slopes, error };
      run = finer;
    }
  });
  const errors = kinds.flatMap(({ error }) => error ?? []);
  return {
    slopes: kinds.map(({ slopes }) => slopes),
    error: errors.length === kinds.length ? largestOf(errors) : null,
  };
}

function finerThan(run: Run, scale: number, { spec, clock, onProgress }: RiskJob): Run | undefined {
  const { errorEstimate, converged } = run;
  if (errorEstimate === null || !converged) return undefined;
  if (errorEstimate <= NEGLIGIBLE * scale) return run;
  // Each tolerance is just out of the last run's reach, so that the engine takes its next step and no more.
  // A small step would repeat the run's errors, and so confirm nothing.
  for (let step = 0, reached = errorEstimate; step < MOST_REFINEMENTS; step++) {
    const solver = { ...spec.solver, tolerance: (0.8 * reached) / scale };
    const finer = runSpec({ ...spec, solver }, undefined, clock.left() / 3, { onProgress });
    reached = finer.errorEstimate ?? Infinity;
    if (reached <= 0.6 * errorEstimate) return finer;
    if (!finer.converged) break;
  }
  return undefined;
}

function kindsOf({ market: { spots } }: ValidSpec): [string, Factor[]][] {
  return [
    ["the vols", spots.map((_, asset) => ({ kind: "vol", asset }))],
    ["the dividends", spots.map((_, asset) => ({ kind: "dividend", asset }))],
    ["the rate", [{ kind: "rate" }]],
    ["the correlations", pairsOf(spots.length).map((pair) => ({ kind: "correlation", pairs: [pair] }))],
  ];
}
