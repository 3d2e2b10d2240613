import { priceScale } from "../contract/contract";
import { onePoint } from "../contract/points";
import { type Problem, withSettings } from "../engines/engine";
import type { Deadline } from "../engines/refinement/deadline";
import { ENGINES } from "../engines/registry";
import { solve, type Solved } from "../engines/solve";
import type { SolverSettings } from "../spec/spec";
import { pricesAt } from "../surface/values";
import { largestOf, type SensitivityEstimator } from "./estimator";
import type { Kind } from "./kinds";

export interface Sensitivities {
  /** One list for each kind. */
  readonly slopes: readonly (readonly number[])[];
  /** The largest error, as a share of the largest sensitivity of its kind. `null` if there was no finer run. */
  readonly error: number | null;
  /** What the price's tolerance is relative to. */
  readonly scale: number;
}

export interface RiskJob {
  readonly kinds: readonly Kind[];
  readonly method: SolverSettings["method"];
  readonly estimator: SensitivityEstimator;
  readonly deadline: Deadline;
}

const MOST_REFINEMENTS = 4;

/** The shares of the time left that a finer solve, or a single finer run, may take. The rest is for reading it. */
const FINER_SHARE = { solve: 1 / 3, run: 1 / 6 };
/** A run with less relative error than this needs no finer one. */
const NEGLIGIBLE = 1e-7;

/** The error allowed in a sensitivity, as a share of the largest of its kind. */
export function riskToleranceOf({ settings }: Problem): number {
  return Math.max(5e-3, 5 * settings.tolerance);
}

/** An error as a share of the largest of some slopes. As with a price, next to nothing is measured against a floor. */
export function shareOfKind(error: number, slopes: readonly number[], priceScale: number): number {
  return error / Math.max(largestOf(slopes), 0.01 * priceScale);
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
  const kinds = job.kinds.map((kind) => ({ ...kind, slopes: [] as readonly number[], error: null as number | null }));
  for (let [level, run, open] = [0, first, kinds]; open.length > 0; level++) {
    const pending = open.flatMap(({ parameters }) => parameters);
    const found = open.map(({ name, parameters }) =>
      estimator(run, parameters, (fraction) => onProgress?.({ stage: `Sensitivities to ${name}`, fraction }), pending),
    );
    const finer = finerThan(run, scale, job);
    open.forEach((kind, at) => {
      const [{ slopes }, check] = [found[at], finer && found[at].checkBy(finer)];
      kind.slopes = check?.slopes ?? slopes;
      // With no check, a coarser run's error still bounds this one's.
      if (check) kind.error = shareOfKind(check.error, slopes, scale);
    });
    if (!finer || finer === run || level === MOST_REFINEMENTS || deadline.isOver()) break;
    [run, open] = [finer, open.filter(({ error }) => (error ?? 0) > riskToleranceOf(problem))];
  }
  const errors = kinds.flatMap(({ error }) => error ?? []);
  return {
    slopes: kinds.map(({ slopes }) => slopes),
    error: errors.length === kinds.length ? largestOf(errors) : null,
    scale,
  };
}

function finerThan(run: Solved, scale: number, { method, deadline }: RiskJob): Solved | undefined {
  const { errorEstimate, converged } = run;
  if (errorEstimate === null || !converged) return undefined;
  if (errorEstimate <= NEGLIGIBLE * scale) return run;
  const engine = ENGINES[run.method];
  if (engine.finer) {
    const finer = engine.finer(withSettings(run.problem, { budget: FINER_SHARE.run * deadline.left() }), run.plan);
    return finer && { ...run, ...finer };
  }
  // Each tolerance is just out of the last run's reach, so that the engine takes its next step and no more.
  // A small step would repeat the run's errors, and so confirm nothing.
  for (let step = 0, reached = errorEstimate; step < MOST_REFINEMENTS; step++) {
    const settings = { tolerance: (0.8 * reached) / scale, budget: FINER_SHARE.solve * deadline.left() };
    const finer = solve(withSettings(run.problem, settings), method);
    reached = finer.errorEstimate ?? Infinity;
    if (reached <= 0.6 * errorEstimate) return finer;
    if (!finer.converged) break;
  }
  return undefined;
}
