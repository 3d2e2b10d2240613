import type { Engine, Problem } from "../engine";
import { gridLacks, solveOnGrids } from "../finite-difference/refine";
import { paceOf } from "./pace";
import { isAmerican, schemeOf } from "./periods";
import { stepBack } from "./run";

/**
 * The time-stepping solver of Arenstein and Kastoryano (2026): finite differences in the log-spots, with each implicit
 * step solved in quantized tensor-train form. It is verified against dense finite differences, and against closed forms
 * for vanillas, barriers and the CEV model.
 */
export const timeStepping: Engine = {
  name: "time-stepping",
  lacks: (problem) => gridLacks(problem) ?? wallsLack(problem),
  solve(problem) {
    // Reruns for other markets keep these dates.
    const pace = paceOf(problem);
    return solveOnGrids(problem, { movingFrame: true, errorRatios, run: (each, plan) => stepBack(each, plan, pace) });
  },
};

function wallsLack({ contract: { walls }, settings }: Problem): string | undefined {
  if (walls.length === 0) return undefined;
  if ((settings.boundary ?? "accurate") !== "accurate")
    return `continuous barriers with the ${settings.boundary} boundary`;
  const values = new Set(walls.map(({ value }) => JSON.stringify(value)));
  return values.size > 1 ? "continuous barriers that pay differently" : undefined;
}

function errorRatios(problem: Problem): number[] {
  if (isAmerican(problem) && problem.contract.shape.ridged()) return [Math.SQRT2, 2];
  return isAmerican(problem) || schemeOf(problem) === "backward-euler" ? [2, 4] : [4];
}
