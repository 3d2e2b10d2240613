import { lagrangeWeights } from "@fullgrid/qtt-operators";
import { kronecker, quantize, rankOne, roundSum, type TensorTrain } from "@fullgrid/tt-core";
import type { Problem } from "../../engine";
import { hasFaces, paperFaces } from "../grid/faces";
import type { Mesh } from "../grid/mesh";
import type { RunPlan } from "../grid/run-plan";
import type { TimeGrid } from "./time-grid";
import { FACE_DATES } from "./tuning";

/** Given values on the faces of the box, and zero inside. */
export interface Faces {
  readonly atMaturity: TensorTrain;
  /** With the time grid's cores first. */
  readonly atLevels: TensorTrain;
}

/** Face values change slowly, so they are built on a few dates and interpolated to the levels. */
export function facesOf(problem: Problem, mesh: Mesh, timeGrid: TimeGrid, plan: RunPlan): Faces | undefined {
  if (!hasFaces(mesh)) return undefined;
  const gaps = Math.min(timeGrid.steps, FACE_DATES.gaps * 2 ** plan.level);
  const dates = Array.from({ length: gaps + 1 }, (_, date) =>
    paperFaces(problem, mesh, problem.contract.maturity * (1 - date / gaps), plan),
  );
  const terms = sharesOf(timeGrid, gaps).map((shares, date) => kronecker(quantize(rankOne([shares])), dates[date]));
  return { atMaturity: dates[0], atLevels: roundSum(terms, { tolerance: plan.accuracy, maxRank: plan.maxRank }) };
}

/** `shares[date][level]`: how much each of the evenly spaced dates counts at each level. */
function sharesOf({ steps, bits }: TimeGrid, gaps: number): Float64Array[] {
  const shares = Array.from({ length: gaps + 1 }, () => new Float64Array(2 ** bits));
  const weights = new Float64Array(Math.min(FACE_DATES.points, gaps + 1));
  for (let level = 0; level < steps; level++) {
    const first = lagrangeWeights(((level + 1) / steps) * gaps, gaps + 1, FACE_DATES.points, weights);
    weights.forEach((weight, k) => (shares[first + k][level] = weight));
  }
  return shares;
}
