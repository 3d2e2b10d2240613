import type { GreekErrors, Problem } from "../../engine";
import { inTime } from "../../refinement/deadline";
import { allowedGreekErrors, greekDistance, greekExcess, type SpotGreeks, spotGreeksOf } from "../../refinement/greeks";
import { refine, type Refiner } from "../../refinement/refine";
import type { Obstacle } from "../../refinement/stop";
import { type Extrapolation, fieldsOf } from "../step/fields";
import type { Run } from "../step/run";
import { GREEK_RANK_ERROR, GREEK_WORK } from "../tuning";
import { changeFactors, type TotalEstimate } from "./assess";
import type { Levels } from "./levels";

/** A refiner that can also work on one source of error alone. */
export interface SourceRefiner<Own extends TotalEstimate> extends Refiner<Own> {
  readonly sharpen: (latest: Own, source: "rank" | "grid") => Own | Obstacle;
}

export interface WithGreeks {
  readonly estimate: TotalEstimate;
  /** Absent if the budget ended before they were measured. */
  readonly greekErrors?: GreekErrors;
}

/**
 * Measures the errors of the Greeks once the price has converged, and works on their larger source until they hold or
 * their allowance of work is spent. Each further result must hold the price's tolerance too.
 */
export function refineGreeks<Own extends TotalEstimate>(
  runs: Levels,
  refiner: SourceRefiner<Own>,
  converged: Own,
  tolerance: number,
): WithGreeks {
  const mostCalls = Math.min(Math.max(GREEK_WORK.ofPrice * runs.calls(), GREEK_WORK.least), GREEK_WORK.most);
  let best: WithGreeks & { excess: number } = { estimate: converged, excess: Infinity };
  for (let latest = converged; ;) {
    const measured = inTime(() => measure(runs, latest));
    if (!measured) return best;
    const { greekErrors, excess, source } = measured;
    if (excess < best.excess || excess <= 1) best = { estimate: latest, greekErrors, excess };
    if (excess <= 1 || runs.calls() > mostCalls) return best;
    const first = inTime(() => refiner.sharpen(latest, source));
    if (typeof first !== "object") return best;
    const { estimate, stop } = refine({ ...refiner, first }, tolerance);
    if (stop !== "converged") return best;
    latest = estimate;
  }
}

interface Measured {
  readonly greekErrors: GreekErrors;
  /** As a multiple of what is allowed. */
  readonly excess: number;
  readonly source: "rank" | "grid";
}

function measure(runs: Levels, { assessment }: TotalEstimate): Measured {
  const { problem } = runs;
  const results = assessment.results.map((extrapolation) => greeksOf(problem, extrapolation));
  const changes = results.slice(1).map((earlier, back) => greekDistance(results[back], earlier));
  const { run } = assessment.extrapolation[assessment.extrapolation.length - 1];
  const factors = changeFactors(problem, run.geometry);
  const gridError = (kind: keyof GreekErrors): number =>
    Math.max(...changes.map((change, back) => factors[back] * change[kind]));
  const grid = { delta: gridError("delta"), gamma: gridError("gamma") };
  // Where the holder exercises, all levels give the exercise value's own Greeks.
  const rank = run.plan.paths === 0 || grid.delta === 0 ? { delta: 0, gamma: 0 } : rankErrors(runs, run);
  const greekErrors = { delta: Math.hypot(grid.delta, rank.delta), gamma: Math.hypot(grid.gamma, rank.gamma) };
  const allowed = allowedGreekErrors(problem, results[0], problem.settings.tolerance);
  // The changes between levels hold the errors of rank as well, so those go first.
  const source = GREEK_WORK.rankFirst * greekExcess(rank, allowed) > greekExcess(grid, allowed) ? "rank" : "grid";
  return { greekErrors, excess: greekExcess(greekErrors, allowed), source };
}

/** Levels of one rank share its bias, and the residual correction mends the price alone. A run of lower rank shows it. */
function rankErrors(runs: Levels, finest: Run): GreekErrors {
  const { run } = runs.control();
  const control =
    run.plan.exerciseTimes.length > finest.plan.exerciseTimes.length ? (run.withoutFirstDate ?? run) : run;
  const [own, other] = [finest, control].map((each) => greeksOf(runs.problem, [{ run: each, weight: 1 }]));
  const { delta, gamma } = greekDistance(own, other);
  return { delta: GREEK_RANK_ERROR * delta, gamma: GREEK_RANK_ERROR * gamma };
}

function greeksOf(problem: Problem, extrapolation: Extrapolation): SpotGreeks {
  return spotGreeksOf(problem, fieldsOf(extrapolation, !problem.region), problem.settings.tolerance);
}
