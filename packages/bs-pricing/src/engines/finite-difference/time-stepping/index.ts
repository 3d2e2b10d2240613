import { isAmerican } from "../../../contract/contract";
import type { Engine, Problem } from "../../engine";
import type { GridScheme } from "../grid/run-plan";
import { GRID_SETTINGS, gridLimit, type GridPlan, rerunOnGrids, solveOnGrids } from "../solve";
import { schemeOf } from "./periods";
import { stepBack } from "./run";
import { type TimeChange, timeChangeOf } from "./time-change";

interface Plan extends GridPlan {
  readonly timeChange: TimeChange;
}

/**
 * The time-stepping solver of Arenstein and Kastoryano (2026): finite differences in the log-spots, with each implicit
 * step solved in quantized tensor-train form. It is verified against dense finite differences, and against closed forms
 * for vanillas, barriers and the CEV model.
 */
export const timeStepping: Engine<Plan> = {
  features: [
    "early exercise",
    "American exercise",
    "continuous barriers",
    "continuous barriers on several assets",
    "continuous knock-outs with American exercise",
    "path dependence",
    "delayed payments",
    "local volatility",
    "vols that change with time",
    "a rate curve",
  ],
  settings: GRID_SETTINGS,
  automatic: true,
  fileVersion: 1,
  limit: (problem) => gridLimit(problem) ?? barrierLimit(problem),
  solve(problem) {
    const timeChange = timeChangeOf(problem);
    const solution = solveOnGrids(problem, { movingFrame: true, errorOrders, run: runOn(timeChange) });
    // Ranks between bits jump as the model moves, so reruns take one core per asset even where the bits are fixed.
    return { ...solution, plan: { ...solution.plan, timeChange }, rerunDiffers: problem.settings.bits !== undefined };
  },
  rerun: (problem, plan) => rerunOnGrids(problem, plan, runOn(plan.timeChange)),
};

function runOn(timeChange: TimeChange): GridScheme["run"] {
  return (problem, plan) => stepBack(problem, plan, timeChange);
}

function barrierLimit({ contract, settings: { boundary = "accurate" } }: Problem): string | undefined {
  const fits = contract.barriers.length === 0 || boundary === "accurate";
  return fits ? undefined : `continuous barriers with the ${boundary} boundary`;
}

function errorOrders(problem: Problem): number[] {
  const american = isAmerican(problem.contract);
  if (american && problem.contract.shape.ridged()) return [0.5, 1];
  return american || schemeOf(problem) === "backward-euler" ? [1, 2] : [2];
}
