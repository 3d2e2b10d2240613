import { fuse, kronecker, quantize, rankOne, roundSum, slice, type TensorTrain } from "@fullgrid/tt-core";
import type { Field } from "../../../field/field";
import type { Problem } from "../../engine";
import { hasFaces } from "../grid/faces";
import { bitsOf, fieldAxes, fieldOf, freeNodes, type Mesh, scaleNodes } from "../grid/mesh";
import { resample } from "../../../field/resample";
import type { RunPlan } from "../grid/run-plan";
import { smoothed } from "./smooth";
import { levelAxisOf, timeAxisOf, type TimeGrid } from "./time-grid";
import { BANDS, SUM_MARGIN } from "./tuning";

/** Weighted values on binary cores. */
export interface AllDates {
  readonly mesh: Mesh;
  readonly timeGrid: TimeGrid;
  readonly atMaturity: TensorTrain;
  /** With the time grid's cores first. */
  readonly atLevels: TensorTrain;
}

/** Today's value alone. */
export function todaysField(problem: Problem, plan: RunPlan, allDates: AllDates): Field {
  const { mesh, timeGrid } = allDates;
  return fieldOf(mesh, denoised(problem, plan, mesh, slice(fused(allDates), 0, timeGrid.steps - 1), 1));
}

/** The value on every date, with maturity before the levels. */
export function everyDatesField(problem: Problem, plan: RunPlan, allDates: AllDates): Field {
  const { mesh, timeGrid, atMaturity } = allDates;
  const timeAxis = timeAxisOf(timeGrid);
  const [levels, ...space] = fused(allDates).cores;
  const bands = BANDS.map((share, band) => {
    const [from, to] = [share, BANDS[band + 1] ?? 1].map((edge) => Math.floor(edge * timeGrid.steps));
    const data = new Float64Array(timeAxis.size * levels.right);
    data.set(levels.data.subarray(from * levels.right, to * levels.right), (from + 1) * levels.right);
    const train = { cores: [{ ...levels, size: timeAxis.size, data }, ...space] };
    return denoised(problem, plan, mesh, train, from / timeGrid.steps);
  });
  const maturity = kronecker(rankOne([new Float64Array(timeAxis.size).with(0, 1)]), fuse(atMaturity, bitsOf(mesh)));
  return fieldOf(mesh, roundSum([maturity, ...bands], { tolerance: plan.accuracy / SUM_MARGIN }), timeAxis);
}

/** One grid's solution as a guess at another's: at its levels, in its weights, and zero on its given faces. */
export function guessFrom(coarse: AllDates, mesh: Mesh, timeGrid: TimeGrid, plan: RunPlan): TensorTrain {
  const { train, axes } = fieldOf(coarse.mesh, fused(coarse), levelAxisOf(coarse.timeGrid));
  const levels = levelAxisOf(timeGrid);
  const moved = resample(train, [levelAxisOf(coarse.timeGrid), ...axes], [levels, ...fieldAxes(mesh)]);
  const weights = mesh.axes.map((axis) => freeNodes(axis).map((free, node) => free * axis.weights[node]));
  const weighted = scaleNodes(moved, [new Float64Array(levels.size).fill(1), ...weights]);
  return quantize(weighted, { tolerance: plan.accuracy, maxRank: plan.maxRank });
}

function fused({ mesh, timeGrid, atLevels }: AllDates): TensorTrain {
  return fuse(atLevels, [timeGrid.bits, ...bitsOf(mesh)]);
}

/** Given faces, or those of a given box, leave detail that is not noise. */
function denoised(problem: Problem, plan: RunPlan, mesh: Mesh, train: TensorTrain, share: number): TensorTrain {
  const { model, contract, settings } = problem;
  if (hasFaces(mesh) || settings.domain) return train;
  return smoothed(train, mesh, model, share * contract.maturity, plan.accuracy);
}
