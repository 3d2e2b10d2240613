import { isAmerican } from "../../contract/contract";
import type { Engine, Problem, Solution } from "../engine";
import { deadlineAfter, inTime } from "../refinement/deadline";
import { refine } from "../refinement/refine";
import { stopWarnings } from "../refinement/stop";
import { differentiate } from "./adjoint/differentiate";
import { refinerOf } from "./error/refiner";
import { resultsOf } from "./error/results";
import type { Pivots } from "./events/cross";
import { extrapolated } from "./extrapolate";
import { type Layout, layoutOf, mostTerms } from "./plan/layout";
import { fitsInMemory } from "./plan/memory";
import { topRankLevel } from "./plan/ranks";
import { knobsOf, moved, stepOrders } from "./plan/resolution";
import { type Run, runBackward } from "./run";
import { type Task, taskOf } from "./task/task";
import { LEAST_VOL } from "./tuning";

/** What a rerun needs: the main factor's direction, and the runs that were extrapolated. */
interface Plan {
  readonly direction: readonly number[];
  readonly runs: readonly { readonly layout: Layout; readonly pivots: Pivots }[];
}

/**
 * Each asset on its own axis, with its own transition over a step, and correlation as a mixture over common factors.
 * The method is in docs/methods/common-factors.md; `npm run bench:accuracy` checks its estimate against the references.
 */
export const commonFactors: Engine<Plan> = {
  features: [
    "early exercise",
    "American exercise",
    "continuous barriers",
    "continuous barriers on several assets",
    "continuous knock-outs with American exercise",
    "a continuous barrier on a basket or a best-of",
    "continuous barriers in several states",
    "path dependence",
    "delayed payments",
    "local volatility",
    "vols that change with time",
    "a rate curve",
    "cash dividends",
    "escrowed dividends",
    "a quanto under local volatility",
  ],
  settings: ["maxRank"],
  automatic: true,
  fileVersion: 3,
  limit,
  isSlowAt,
  solve,
  rerun(problem, { direction, runs }) {
    const task = taskOf(problem, direction);
    const repeated = runs.map(({ layout, pivots }) => runBackward(task, layout, { frozen: pivots }).fields);
    return extrapolated(repeated, stepOrders(task));
  },
  finer,
  differentiate: (problem, { direction, runs }, wanted) => differentiate(taskOf(problem, direction), runs[0], wanted),
};

function limit({ contract, model }: Problem): string | undefined {
  if (contract.barriers.length > 0 && !contract.outline) return "continuous barriers beside barriers on dates";
  const covariance = model.covariance(0, contract.maturity);
  const isStill = contract.shape.uses.some((used, asset) => used && covariance[asset][asset] < LEAST_VOL ** 2);
  return isStill ? `a vol below ${LEAST_VOL}` : undefined;
}

/** A plain grid is cheap on one asset, and on two it still beats a cross at every step, unless it must stop at fixings. */
function isSlowAt({ contract }: Problem): boolean {
  if (Array.isArray(contract.outline?.watch?.times)) return false;
  const assets = contract.shape.uses.filter(Boolean).length;
  if (isAmerican(contract)) return assets <= 2;
  return assets <= 1 && (contract.events.length === 1 || contract.exercise !== undefined);
}

function solve(problem: Problem): Solution<Plan> {
  const deadline = deadlineAfter(problem.settings.budget);
  const task = taskOf(problem, undefined, deadline.checkGrace);
  const { estimate, stop } = refine(
    refinerOf(task, resultsOf(task, problem, deadline), problem.priceOnly),
    task.tolerance,
  );
  // A knob that was never tried may hold most of the error, so what the others hold is no estimate.
  const { error, errors } =
    estimate.findings.length < knobsOf(task).length ? { error: 1, errors: undefined } : estimate;
  const { result } = estimate;
  const { layout, maxRank } = result.runs[result.runs.length - 1];
  return {
    fields: result.fields,
    errorEstimate: errors?.prices[0] ?? Infinity,
    greekErrors: errors && { delta: errors.delta, gamma: errors.gamma },
    regionError: problem.region ? error : null,
    converged: stop === "converged",
    maxRank,
    warnings: stopWarnings(stop, problem, error),
    details: {
      timeSteps: layout.dates.length,
      largestAxis: layout.grids.flat().reduce((most, { nodes }) => Math.max(most, nodes.length), 0),
      terms: mostTerms(layout),
    },
    plan: planOf(task, result.runs),
  };
}

/** One level more of every knob. */
function finer(problem: Problem, plan: Plan): Pick<Solution<Plan>, "fields" | "plan"> | undefined {
  const task = taskOf(problem, plan.direction);
  const layouts = plan.runs.map(({ layout: { resolution, accuracy } }) =>
    layoutOf(
      task,
      knobsOf(task).reduce((raised, knob) => moved(raised, knob, 1), resolution),
      accuracy,
    ),
  );
  if (layouts.some((layout) => layout.resolution.rank > topRankLevel(task) || !fitsInMemory(task, layout)))
    return undefined;
  const { check } = deadlineAfter(problem.settings.budget);
  const onStep = (fraction: number): void => {
    check();
    problem.onProgress?.({ stage: "A finer run", fraction });
  };
  const runs = inTime(() => layouts.map((layout) => runBackward(task, layout, { onStep })));
  return (
    runs && {
      fields: extrapolated(
        runs.map((run) => run.fields),
        stepOrders(task),
      ),
      plan: planOf(task, runs),
    }
  );
}

function planOf({ factors }: Task, runs: readonly Run[]): Plan {
  return { direction: factors.direction, runs: runs.map(({ layout, pivots }) => ({ layout, pivots })) };
}
