import { constant, type TensorTrain } from "@fullgrid/tt-core";
import type { Problem } from "../engine";
import { crossOn, type NodeFunction } from "../finite-difference/cross";
import { hasFaces, onFaces, paperFaceValues } from "../finite-difference/faces";
import { type Mesh, spotsOn } from "../finite-difference/mesh";
import type { Plan } from "../finite-difference/plan";

/** The values on a mesh's faces at a time, and zero inside. Equal values come back as the same object. */
export type FaceValues = (time: number) => TensorTrain;

/** A layer's given face values, or `undefined` if it has none or all are zero. */
export function faceValuesOf(problem: Problem, plan: Plan, mesh: Mesh, layer: number): FaceValues | undefined {
  const { walls, exercise } = problem.contract;
  if (!hasFaces(mesh)) return undefined;
  if (walls.length === 0) return lastRemembered((time) => paperFaceValues(problem, mesh, time, plan, layer));
  const { value } = walls[0];
  if ("layer" in value) return undefined;
  if (exercise?.times !== "always") {
    const sizes = mesh.axes.map(({ bits }) => 2 ** bits);
    const rebate = onFaces(mesh, constant(sizes, value.amount));
    return value.amount === 0 ? undefined : () => rebate;
  }
  // An American holder exercises an instant before the touch, if that pays more.
  const valueOf: NodeFunction = (points, _, out) => {
    exercise.proceeds(points, out);
    for (let point = 0; point < points.count; point++) out[point] = Math.max(out[point], value.amount);
  };
  const valuesAt = lastRemembered((time) => {
    const spots = mesh.axes.map((axis) => spotsOn(axis, time));
    return onFaces(mesh, crossOn(mesh, { valueOf, spots }, plan, problem.settings.seed).train);
  });
  return mesh.axes.some(({ drift }) => drift !== 0) ? valuesAt : () => valuesAt(0);
}

function lastRemembered(valuesAt: FaceValues): FaceValues {
  let last: { time: number; values: TensorTrain } | undefined;
  return (time) => (last?.time === time ? last : (last = { time, values: valuesAt(time) })).values;
}
