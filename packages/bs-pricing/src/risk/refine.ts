import { withSettings } from "../engines/engine";
import { type Deadline, inTime } from "../engines/refinement/deadline";
import { ENGINES } from "../engines/registry";
import { solve, type Solved } from "../engines/solve";
import type { SolverSettings } from "../spec/spec";
import { continuationOf, type SensitivityEstimator } from "./estimator";
import type { Kind } from "./kinds";
import { leastSlopeOf, priceScaleOf, riskToleranceOf, shareOfKind } from "./scale";

/** What was found of one kind. Errors are shares of its largest sensitivity. */
export interface Sensitivities extends Kind {
  /** NaN for those that the budget left no time for. */
  slopes: readonly number[];
  /** By a finer run; `null` if there was none. */
  error: number | null;
  /** What no finer run would mend. */
  bias: number;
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

/**
 * Reads each kind of sensitivity off ever finer runs, until the next one confirms it. The price's tolerance is not enough:
 * most of a note's price is its notional, which says nothing of its vegas.
 */
export function refineSensitivities(first: Solved, job: RiskJob): readonly Readonly<Sensitivities>[] {
  const [{ estimator, deadline }, { problem }, solved] = [job, first, continuationOf(first)];
  const [scale, least] = [priceScaleOf(solved), leastSlopeOf(solved)];
  const kinds = job.kinds.map((kind): Sensitivities => ({
    ...kind,
    slopes: kind.parameters.map(() => NaN),
    error: null,
    bias: 0,
  }));
  for (let [level, run, open] = [0, first, kinds]; open.length > 0; level++) {
    const pending = open.flatMap(({ parameters }) => parameters);
    const found = open.map((kind) => {
      const onStep = (fraction: number): void =>
        problem.onProgress?.({ stage: `Sensitivities to ${kind.name}`, fraction });
      const own = inTime(() => estimator(run, kind.parameters, onStep, pending));
      if (!own) return undefined;
      const isWhole = !own.slopes.some(Number.isNaN);
      // A coarser run's whole set is kept over part of a finer one's, and its error still bounds either.
      if (isWhole || level === 0) kind.slopes = own.slopes;
      if (isWhole) kind.bias = shareOfKind(own.bias ?? 0, own.slopes, least);
      return isWhole ? own : undefined;
    });
    const finer = found.includes(undefined) ? undefined : finerThan(run, scale, job);
    if (!finer) break;
    open.forEach((kind, at) => {
      const check = inTime(() => found[at]?.checkBy(finer));
      if (!check || Number.isNaN(check.error)) return;
      kind.error = shareOfKind(check.error, kind.slopes, least);
      kind.slopes = check.slopes ?? kind.slopes;
    });
    if (finer === run || level === MOST_REFINEMENTS || deadline.isOver()) break;
    [run, open] = [finer, open.filter(({ error, bias }) => (error ?? 0) > Math.max(riskToleranceOf(problem), bias))];
  }
  return kinds;
}

function finerThan(run: Solved, scale: number, { method, deadline }: RiskJob): Solved | undefined {
  const { errorEstimate, converged } = run;
  if (errorEstimate === null || !converged) return undefined;
  if (errorEstimate <= NEGLIGIBLE * scale) return run;
  if (deadline.isOver()) return undefined;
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
    if (!finer.converged || deadline.isOver()) break;
  }
  return undefined;
}
