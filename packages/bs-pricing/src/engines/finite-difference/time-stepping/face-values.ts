import { constant, round, type TensorTrain } from "@fullgrid/tt-core";
import { memoizeLast } from "../../../numerics/memoize";
import type { Problem } from "../../engine";
import { crossOn, type NodeFunction } from "../grid/cross";
import { hasFaces, onFaces, paperFaceValues } from "../grid/faces";
import { fieldAxes, fromWeighted, isMoving, type Mesh, spotsOn, toWeighted } from "../grid/mesh";
import { resample } from "../../../field/resample";
import type { RunPlan } from "../grid/run-plan";
import { FACE_TOLERANCE } from "./tuning";

/**
 * The values on a mesh's faces at a time, and zero inside; `undefined` if all are zero. `valuesOf` gives a higher
 * state's values at that time. Values that do not change come back as the same object.
 */
export type FaceValues = (time: number, valuesOf: (state: number) => TensorTrain) => TensorTrain | undefined;

export function faceValuesOf(problem: Problem, plan: RunPlan, meshes: readonly Mesh[], state: number): FaceValues {
  const [{ barriers, exercise }, mesh] = [problem.contract, meshes[state]];
  if (!hasFaces(mesh)) return () => undefined;
  // Taking away the inside doubles the ranks, though a face needs fewer than the whole box.
  const compact = (faces: TensorTrain): TensorTrain =>
    fromWeighted(mesh, round(toWeighted(mesh, faces), { tolerance: FACE_TOLERANCE }));
  if (barriers.length === 0)
    return memoizeLast((time: number) => compact(paperFaceValues(problem, mesh, time, plan, state)));
  const { value } = barriers[0];
  if ("state" in value) {
    const delivered = fieldAxes(meshes[value.state]);
    return (_, valuesOf) => compact(onFaces(mesh, resample(valuesOf(value.state), delivered, fieldAxes(mesh))));
  }
  if (exercise?.times !== "always") {
    const sizes = fieldAxes(mesh).map(({ size }) => size);
    const rebate = value.amount === 0 ? undefined : onFaces(mesh, constant(sizes, value.amount));
    return () => rebate;
  }
  // An American holder exercises an instant before the touch, if that pays more.
  const valueOf: NodeFunction = (points, _, out) => {
    exercise.exerciseValue(points, out);
    for (let point = 0; point < points.count; point++) out[point] = Math.max(out[point], value.amount);
  };
  const valuesAt = memoizeLast((time: number) => {
    const spots = mesh.axes.map((axis) => spotsOn(axis, time));
    return compact(onFaces(mesh, crossOn(mesh, { valueOf, spots }, plan, problem.settings.seed).train));
  });
  return mesh.axes.some(isMoving) ? valuesAt : () => valuesAt(0);
}
