import { norm, type TensorTrain } from "@fullgrid/tt-core";
import { solveAls, solveMals, type SweepReport } from "@fullgrid/tt-solvers";
import type { Plan } from "../finite-difference/plan";
import type { SpaceTimeSystem } from "./system";

export interface Swept {
  readonly solution: TensorTrain;
  readonly sweeps: number;
  /** Whether the last sweep changed the solution by little more than truncation does. */
  readonly settled: boolean;
}

const MOST_SWEEPS = 16;
/** A solve that still moves by this share of its norm has failed, whatever accuracy it was asked for. */
const UNSETTLED = 0.01;
const REPEAT_SWEEPS = 3;

/**
 * MALS, until more sweeps gain nothing. The true residual would cost more than the solve, and is mostly that of the
 * kink at maturity; the ladder measures the error in the price instead.
 */
export function solveAdaptively({ operator, rhs }: SpaceTimeSystem, start: TensorTrain, plan: Plan): Swept {
  const { accuracy, maxRank } = plan;
  if (rhs.every(({ train }) => norm(train) === 0)) return { solution: rhs[0].train, sweeps: 0, settled: true };
  const changes: number[] = [];
  const onSweep = ({ change }: SweepReport): boolean => {
    changes.push(change);
    plan.report(Math.log(change / changes[0]) / Math.log(accuracy / changes[0]) || 0);
    // At the rank cap every sweep drops what the one before it found, so the change levels off above the accuracy.
    return change > UNSETTLED / 2 || change < 0.7 * (changes.at(-3) ?? Infinity);
  };
  const options = { start, tolerance: accuracy, maxRank, maxSweeps: MOST_SWEEPS, onSweep };
  const { solution, sweeps } = solveMals(operator, rhs, { ...options, truncation: "norm", verify: false });
  return { solution, sweeps, settled: changes[sweeps - 1] <= Math.max(UNSETTLED, 3 * accuracy) };
}

/** ALS from the solution of a nearby system. It truncates nothing, so its result is smooth in the market. */
export function solveAtRanksOf({ operator, rhs }: SpaceTimeSystem, start: TensorTrain, plan: Plan): Swept {
  const options = { start, tolerance: plan.accuracy / 1000, maxSweeps: REPEAT_SWEEPS, verify: false };
  const { solution, sweeps } = solveAls(operator, rhs, options);
  return { solution, sweeps, settled: true };
}
