import { isAmerican } from "../../contract/contract";
import type { Engine, Problem, Solution } from "../engine";
import { driftDeviationsOf } from "../refinement/drift-layer";
import { refine } from "../refinement/refine";
import { stopWarnings } from "../refinement/stop";
import type { Layout } from "./layout";
import { assetOf } from "./line";
import { refinerOf } from "./refiner";
import { runBackward } from "./run";
import { MOST_DRIFT } from "./tuning";

/**
 * Finite differences for an American option on one asset, with the exercise boundary solved for within each step.
 * The method is in docs/methods/dense-grid.md.
 */
export const denseGrid: Engine<Layout> = {
  features: [
    "early exercise",
    "American exercise",
    "continuous barriers",
    "continuous knock-outs with American exercise",
    "path dependence",
    "vols that change with time",
    "a rate curve",
  ],
  settings: [],
  automatic: true,
  fileVersion: 3,
  limit({ contract }) {
    if (contract.shape.uses.filter(Boolean).length > 1) return "more than one asset";
    return isAmerican(contract) ? undefined : "a contract without American exercise";
  },
  isSlowAt: (problem) => driftDeviationsOf(problem, assetOf(problem)) > MOST_DRIFT,
  solve,
  rerun: (problem, layout) => runBackward(problem, layout).fields,
};

function solve(problem: Problem): Solution<Layout> {
  const { estimate, stop } = refine(refinerOf(problem), problem.settings.tolerance);
  const { levels, error, scale, trusted, greekErrors } = estimate;
  const [{ layout, fields }] = levels;
  return {
    fields,
    errorEstimate: trusted ? error * scale : Infinity,
    greekErrors,
    regionError: problem.region ? error : null,
    converged: stop === "converged",
    maxRank: 1,
    warnings: stopWarnings(stop, problem, error),
    details: { timeSteps: layout.steps.reduce((sum, count) => sum + count), largestAxis: layout.axis.size },
    plan: layout,
  };
}
