import { norm, type TensorTrain } from "@fullgrid/tt-core";
import { type LinearSolver, solveAls, solveAmen, solveMals, type SweepReport } from "@fullgrid/tt-solvers";
import type { RunPlan } from "../grid/run-plan";
import type { SpaceTimeSystem } from "./system";
import { CHANGE_FLOOR, HANDOVER, LEVELLED, MOST_SWEEPS, NEGLIGIBLE_CHANGE, RERUN } from "./tuning";

export interface SweepResult {
  readonly solution: TensorTrain;
  readonly sweeps: number;
  /** Whether the last sweep changed the solution by little more than truncation does. */
  readonly settled: boolean;
}

/**
 * MALS finds the ranks. It cannot see a missing link between assets that are not neighbours in the train, so AMEn, whose
 * sweeps follow the residual, has the last word. The true residual would cost more than the solve, and is mostly that of
 * the kink at maturity; refinement measures the error in the price instead.
 */
export function solveAdaptively({ operator, rhs }: SpaceTimeSystem, start: TensorTrain, plan: RunPlan): SweepResult {
  const { accuracy, maxRank } = plan;
  if (rhs.every(({ train }) => norm(train) === 0)) return { solution: rhs[0].train, sweeps: 0, settled: true };
  const changes: number[] = [];
  let floor = 0;
  const options = { tolerance: accuracy, maxRank, maxSweeps: MOST_SWEEPS, truncation: "norm", verify: false } as const;
  const sweepUntil = (solver: LinearSolver, from: TensorTrain, enough: number): TensorTrain => {
    const onSweep = ({ change, maxRank: rank }: SweepReport): boolean => {
      changes.push(change);
      plan.report(Math.log(change / changes[0]) / Math.log(accuracy / changes[0]) || 0);
      floor = Math.max(CHANGE_FLOOR.ofAccuracy * accuracy, rank >= maxRank ? CHANGE_FLOOR.atCap : 0);
      const levelled = change <= floor && change > LEVELLED * (changes.at(-3) ?? Infinity);
      return change > enough && !levelled;
    };
    return solver(operator, rhs, { ...options, start: from, onSweep, onCore: plan.checkTime }).solution;
  };
  const rough = sweepUntil(solveMals, start, HANDOVER * accuracy);
  const solution = sweepUntil(solveAmen, rough, 0);
  const settled = changes[changes.length - 1] <= Math.max(floor, NEGLIGIBLE_CHANGE);
  return { solution, sweeps: changes.length, settled };
}

/** ALS from the solution of a nearby system. It truncates nothing, so its result is smooth in the model. */
export function solveAtRanksOf({ operator, rhs }: SpaceTimeSystem, start: TensorTrain, plan: RunPlan): SweepResult {
  const options = { start, tolerance: plan.accuracy / RERUN.margin, maxSweeps: RERUN.sweeps, verify: false };
  const { solution, sweeps } = solveAls(operator, rhs, options);
  return { solution, sweeps, settled: true };
}
