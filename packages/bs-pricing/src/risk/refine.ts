import { priceScale } from "../contract/contract";
import { onePoint } from "../contract/points";
import { type Problem, withSettings } from "../engines/engine";
import type { Deadline } from "../engines/refinement/deadline";
import { solve, type Solved } from "../engines/solve";
import { type Model, pairsOf, type Parameter } from "../model/model";
import type { SolverSettings } from "../spec/spec";
import { pricesAt } from "../surface/values";
import { largestOf, type SensitivityEstimator } from "./estimator";

/** The vegas, the dividend sensitivities, rho, and the correlation sensitivities in the order of `pairsOf`. */
export interface Sensitivities {
  readonly slopes: readonly (readonly number[])[];
  /** The largest error, as a share of the largest sensitivity of its kind. `null` if there was no finer run. */
  readonly error: number | null;
}

export interface RiskJob {
  readonly method: SolverSettings["method"];
  readonly estimator: SensitivityEstimator;
  readonly deadline: Deadline;
}

const MOST_REFINEMENTS = 4;
/** A run with less relative error than this needs no finer one. */
const NEGLIGIBLE = 1e-7;

/** The error allowed in a sensitivity, as a share of the largest of its kind. */
export function riskToleranceOf({ settings }: Problem): number {
  return Math.max(5e-3, 5 * settings.tolerance);
}

/**
 * Reads each kind of sensitivity off ever finer runs, until the next one confirms it. The price's tolerance is not enough:
 * most of a note's price is its notional, which says nothing of its vegas.
 */
export function refineSensitivities(first: Solved, job: RiskJob): Sensitivities {
  const [{ estimator, deadline }, { problem, fields }] = [job, first];
  const { contract, model, onProgress } = problem;
  const [price] = pricesAt({ contract, model, fields }, onePoint(model.spots)).price;
  const scale = priceScale(price, contract);
  const runs: (Solved | undefined)[] = [first];
  const kinds = kindsOf(model).map(([name, parameters]) => {
    for (let level = 0, run = first; ; level++) {
      const { slopes, errorBy } = estimator(run, parameters, (fraction) =>
        onProgress?.({ stage: `Bumping ${name}`, fraction }),
      );
      if (runs.length === level + 1) runs.push(finerThan(run, scale, job));
      const finer = runs[level + 1];
      if (!finer) return { slopes, error: null };
      // As with a price, a kind that is next to nothing is measured against a floor.
      const error = errorBy(finer) / Math.max(largestOf(slopes), 0.01 * scale);
      const isLast = finer === run || level === MOST_REFINEMENTS || deadline.isOver();
      if (error <= riskToleranceOf(problem) || isLast) return { slopes, error };
      run = finer;
    }
  });
  const errors = kinds.flatMap(({ error }) => error ?? []);
  return {
    slopes: kinds.map(({ slopes }) => slopes),
    error: errors.length === kinds.length ? largestOf(errors) : null,
  };
}

function finerThan(run: Solved, scale: number, { method, deadline }: RiskJob): Solved | undefined {
  const { errorEstimate, converged } = run;
  if (errorEstimate === null || !converged) return undefined;
  if (errorEstimate <= NEGLIGIBLE * scale) return run;
  // Each tolerance is just out of the last run's reach, so that the engine takes its next step and no more.
  // A small step would repeat the run's errors, and so confirm nothing.
  for (let step = 0, reached = errorEstimate; step < MOST_REFINEMENTS; step++) {
    const settings = { tolerance: (0.8 * reached) / scale, budget: deadline.left() / 3 };
    const finer = solve(withSettings(run.problem, settings), method);
    reached = finer.errorEstimate ?? Infinity;
    if (reached <= 0.6 * errorEstimate) return finer;
    if (!finer.converged) break;
  }
  return undefined;
}

function kindsOf({ spots }: Model): [string, Parameter[]][] {
  return [
    ["the vols", spots.map((_, asset) => ({ kind: "vol", asset }))],
    ["the dividends", spots.map((_, asset) => ({ kind: "dividend", asset }))],
    ["the rate", [{ kind: "rate" }]],
    ["the correlations", pairsOf(spots.length).map((pair) => ({ kind: "correlation", pairs: [pair] }))],
  ];
}
