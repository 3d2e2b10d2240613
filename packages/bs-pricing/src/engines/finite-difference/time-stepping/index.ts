import { add, subtract } from "@fullgrid/tt-core";
import type { Market } from "../../../market/market";
import type { Field } from "../../../field/field";
import type { Engine, Problem, Solution } from "../../engine";
import type { GridScheme } from "../grid/resolution";
import { gridLacks, solveOnGrids } from "../solve";
import { timeChangeOf } from "./time-change";
import { isAmerican, schemeOf } from "./periods";
import { stepBack } from "./run";

/**
 * The time-stepping solver of Arenstein and Kastoryano (2026): finite differences in the log-spots, with each implicit
 * step solved in quantized tensor-train form. It is verified against dense finite differences, and against closed forms
 * for vanillas, barriers and the CEV model.
 */
export const timeStepping: Engine = {
  name: "time-stepping",
  lacks: (problem) => gridLacks(problem) ?? barrierLimit(problem),
  solve(problem) {
    // Reruns for other markets keep these dates.
    const timeChange = timeChangeOf(problem);
    const run: GridScheme["run"] = (each, plan) => stepBack(each, plan, timeChange);
    const solution = solveOnGrids(problem, { movingFrame: true, errorRatios, run });
    return problem.settings.bits === undefined ? solution : { ...solution, rerun: anchored(solution, problem.market) };
  },
};

/**
 * Ranks between bits jump as the market moves, so reruns always take the fused form. On a fixed grid that is not the
 * form of the result, and they give only the change from it.
 */
function anchored({ fields, rerun }: Solution, market: Market): Solution["rerun"] {
  let unmoved: readonly Field[] | undefined;
  return (moved) => {
    const base = (unmoved ??= rerun(market));
    return rerun(moved).map((field, state) => ({
      ...field,
      train: add(field.train, subtract(fields[state].train, base[state].train)),
    }));
  };
}

function barrierLimit({ contract: { barriers }, settings }: Problem): string | undefined {
  if (barriers.length === 0) return undefined;
  if ((settings.boundary ?? "accurate") !== "accurate")
    return `continuous barriers with the ${settings.boundary} boundary`;
  const values = new Set(barriers.map(({ value }) => JSON.stringify(value)));
  return values.size > 1 ? "continuous barriers that pay differently" : undefined;
}

function errorRatios(problem: Problem): number[] {
  if (isAmerican(problem) && problem.contract.shape.ridged()) return [Math.SQRT2, 2];
  return isAmerican(problem) || schemeOf(problem) === "backward-euler" ? [2, 4] : [4];
}
