import { add, subtract } from "@fullgrid/tt-core";
import { onePoint } from "../contract/points";
import { isDecidedToday } from "../contract/today";
import { canFollowForwards, isDeterministic } from "../field/deterministic";
import type { Field } from "../field/field";
import type { Model } from "../model/model";
import { chooseEngine } from "./choose";
import { type AdjointRequest, type AdjointResult, type Problem, type Solution, withSettings } from "./engine";
import { exerciseNow } from "./exercise-now";
import { lastResort } from "./last-resort";
import { type Deadline, deadlineAfter, inTime } from "./refinement/deadline";
import { ENGINE_NAMES, type EngineName, ENGINES } from "./registry";

export interface Solved extends Solution {
  readonly method: EngineName;
  readonly problem: Problem;
}

const EXACT: Solution = {
  fields: [],
  errorEstimate: 0,
  greekErrors: { delta: 0, gamma: 0 },
  regionError: 0,
  converged: true,
  maxRank: 0,
  warnings: [],
  details: {},
  plan: undefined,
};

/**
 * Solves a problem by the method asked for, or with no engine if the answer is exact. Where several solves share a
 * budget, `shared` is its deadline: each has a grace for its first run, and those must not add up.
 */
export function solve(problem: Problem, asked: "auto" | EngineName, shared?: Deadline): Solved {
  if (needsNoEngine(problem)) return { ...EXACT, problem, method: asked === "auto" ? ENGINE_NAMES[0] : asked };
  const [deadline, method] = [deadlineAfter(problem.settings.budget), chooseEngine(asked, problem)];
  const settled = problem.settings.bits
    ? undefined
    : exerciseNow(problem, deadline, (fewer) => solve(fewer, asked, deadline));
  if (settled) return { ...settled, problem };
  const timed = withSettings(problem, { budget: deadline.left() });
  const solution =
    inTime(() => {
      (shared ?? deadline).checkGrace();
      return ENGINES[method].solve(timed);
    }) ?? lastResort(problem);
  if (!solution.fields.every(isFinite)) {
    throw new Error(`${method} broke down: its result is not finite. Try another solver.method.`);
  }
  return { ...withFiniteEstimates(solution, problem.contract.size), problem, method };
}

/** Gives the fields of a solve in any slightly other model, with its plan frozen. */
export function rerunnerOf({
  method,
  problem,
  plan,
  fields,
  rerunDiffers,
}: Solved): (model: Model) => readonly Field[] {
  const rerun = (model: Model): readonly Field[] =>
    plan === undefined ? fields : ENGINES[method].rerun({ ...problem, model, onProgress: undefined }, plan);
  if (!rerunDiffers) return rerun;
  let unmoved: readonly Field[] | undefined;
  return (model) => {
    const base = (unmoved ??= rerun(problem.model));
    return rerun(model).map((field, state) => ({
      ...field,
      train: add(field.train, subtract(fields[state].train, base[state].train)),
    }));
  };
}

/** Follows the adjoint of a solve, in a model that may be slightly other than its own. Nothing, if it has none. */
export function differentiate(
  { method, problem, plan }: Solved,
  model: Model,
  wanted: AdjointRequest,
): AdjointResult | undefined {
  return plan === undefined ? undefined : ENGINES[method].differentiate?.({ ...problem, model }, plan, wanted);
}

function needsNoEngine(problem: Problem): boolean {
  if (isDeterministic(problem)) return true;
  return !problem.region && canFollowForwards(problem) && isDecidedToday(problem, onePoint(problem.model.spots));
}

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
