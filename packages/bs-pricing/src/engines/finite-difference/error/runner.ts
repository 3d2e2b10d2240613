import type { TensorTrain } from "@fullgrid/tt-core";
import type { WeightedPivots } from "@fullgrid/tt-cross";
import type { Contract, Parity } from "../../../contract/contract";
import type { Problem, Settings } from "../../engine";
import { deadlineAfter } from "../../refinement/deadline";
import type { Box } from "../grid/box";
import { claimOf, parityFor } from "../grid/parity";
import type { Resolution } from "../grid/resolution";
import type { GridScheme, Run, RunPlan } from "../grid/run-plan";

/** Every choice of one run, as plain data. */
export interface FrozenRun {
  readonly box: Box;
  readonly resolution: Resolution;
  /** Whether the grid held the contract's twin under put-call parity. */
  readonly viaParity: boolean;
  /** The pivots of every sweep of every cross. */
  readonly crosses: readonly WeightedPivots[][];
  readonly solution?: TensorTrain;
}

export interface Level extends Run, FrozenRun {}

/** Makes the runs of one solve, within its budget. */
export interface Runner {
  /** The contract that the grid sees: the twin, if it goes through parity. */
  readonly onGrid: Contract;
  /** For a run without which there is no result. It throws `OutOfTime` a little after the budget ends. */
  readonly run: (stage: string, box: Box, resolution: Resolution, settings: Settings) => Level;
  /** The same, but it throws as soon as the budget ends. */
  readonly runInBudget: Runner["run"];
}

export function runnerOf(problem: Problem, run: GridScheme["run"]): Runner {
  const deadline = deadlineAfter(problem.settings.budget);
  const parity = parityFor(problem);
  const runChecked =
    (checkTime: () => void): Runner["run"] =>
    (stage, box, resolution, settings) => {
      const report = (fraction: number): void => {
        checkTime();
        problem.onProgress?.({ stage, fraction: Math.min(Math.max(fraction, 0), 1) });
      };
      report(0);
      const crosses: WeightedPivots[][] = [];
      const plan = {
        ...resolution,
        box,
        report,
        checkTime,
        repeats: false,
        nextCross: () => (crosses[crosses.length] = []),
      };
      const result = runThrough(parity, { ...problem, settings }, plan, run);
      return { ...result, box, resolution, viaParity: parity !== undefined, crosses };
    };
  return {
    onGrid: parity?.twin ?? problem.contract,
    run: runChecked(deadline.checkGrace),
    runInBudget: runChecked(deadline.check),
  };
}

/** Makes the choices of an earlier run again, in another model. */
export function repeat(problem: Problem, frozen: FrozenRun, run: GridScheme["run"]): Run {
  const { box, resolution, viaParity, crosses, solution: start } = frozen;
  let cross = 0;
  const plan = {
    ...resolution,
    box,
    report: () => {},
    checkTime: () => {},
    repeats: true,
    start,
    nextCross: () => crosses[cross++] ?? [],
  };
  return runThrough(viaParity ? problem.contract.parity?.() : undefined, problem, plan, run);
}

function runThrough(parity: Parity | undefined, problem: Problem, plan: RunPlan, run: GridScheme["run"]): Run {
  if (!parity) return run(problem, plan);
  const twin = run({ ...problem, contract: parity.twin }, plan);
  return { ...twin, fields: twin.fields.map((field) => ({ ...field, ...claimOf(parity, problem) })) };
}
