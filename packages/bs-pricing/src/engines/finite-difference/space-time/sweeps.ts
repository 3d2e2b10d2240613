import { norm, type TensorTrain } from "@fullgrid/tt-core";
import { type LinearSolver, solveAls, solveAmen, solveMals, type SweepReport } from "@fullgrid/tt-solvers";
import type { Plan } from "../grid/resolution";
import type { SpaceTimeSystem } from "./system";

export interface SweepResult {
  readonly solution: TensorTrain;
  readonly sweeps: number;
  /** Whether the last sweep changed the solution by little more than truncation does. */
  readonly settled: boolean;
}

const MOST_SWEEPS = 16;
/**
 * Every sweep drops some of what the one before it found, so the change levels off above the accuracy: at up to this
 * many times it, or at the rank cap at up to this share of the norm. A solve that moves by more has failed.
 */
const FLOOR = { ofAccuracy: 30, atCap: 0.01 };
/** A change that matters to no price, however much was asked. */
const NEGLIGIBLE = 1e-6;
/** A sweep that changes this many times the accuracy leaves the ranks about right. */
const HANDOVER = 100;
const REPEAT_SWEEPS = 3;

/**
 * MALS finds the ranks. It cannot see a missing link between assets that are not neighbours in the train, so AMEn, whose
 * sweeps follow the residual, has the last word. The true residual would cost more than the solve, and is mostly that of
 * the kink at maturity; the ladder measures the error in the price instead.
 */
export function solveAdaptively({ operator, rhs }: SpaceTimeSystem, start: TensorTrain, plan: Plan): SweepResult {
  const { accuracy, maxRank } = plan;
  if (rhs.every(({ train }) => norm(train) === 0)) return { solution: rhs[0].train, sweeps: 0, settled: true };
  const changes: number[] = [];
  let floor = 0;
  const options = { tolerance: accuracy, maxRank, maxSweeps: MOST_SWEEPS, truncation: "norm", verify: false } as const;
  const sweepUntil = (solver: LinearSolver, from: TensorTrain, enough: number): TensorTrain => {
    const onSweep = ({ change, maxRank: rank }: SweepReport): boolean => {
      changes.push(change);
      plan.report(Math.log(change / changes[0]) / Math.log(accuracy / changes[0]) || 0);
      floor = Math.max(FLOOR.ofAccuracy * accuracy, rank >= maxRank ? FLOOR.atCap : 0);
      const levelled = change <= floor && change > 0.7 * (changes.at(-3) ?? Infinity);
      return change > enough && !levelled;
    };
    return solver(operator, rhs, { ...options, start: from, onSweep }).solution;
  };
  const rough = sweepUntil(solveMals, start, HANDOVER * accuracy);
  const solution = sweepUntil(solveAmen, rough, 0);
  const settled = changes[changes.length - 1] <= Math.max(floor, NEGLIGIBLE);
  return { solution, sweeps: changes.length, settled };
}

/** ALS from the solution of a nearby system. It truncates nothing, so its result is smooth in the market. */
export function solveAtRanksOf({ operator, rhs }: SpaceTimeSystem, start: TensorTrain, plan: Plan): SweepResult {
  const options = { start, tolerance: plan.accuracy / 1000, maxSweeps: REPEAT_SWEEPS, verify: false };
  const { solution, sweeps } = solveAls(operator, rhs, options);
  return { solution, sweeps, settled: true };
}
