import { add, subtract, type TensorTrain } from "@fullgrid/tt-core";
import type { Problem } from "../engine";
import { withinFaces } from "../finite-difference/faces";
import { fieldAxes, type Mesh } from "../finite-difference/mesh";
import type { Plan } from "../finite-difference/plan";
import { resample } from "../finite-difference/resample";
import { type FaceValues, faceValuesOf } from "./face-values";
import { type Period, schemeOf } from "./periods";
import { SCHEMES } from "./schemes";
import { systemOn } from "./system";

export interface Propagator {
  /** Every layer's values at the start of a period, from those at its end. */
  readonly across: (period: Period, values: readonly TensorTrain[]) => TensorTrain[];
  /** The largest rank of any step so far. */
  readonly maxRank: () => number;
}

export function propagatorOf(problem: Problem, plan: Plan, meshes: readonly Mesh[]): Propagator {
  const { contract } = problem;
  const systems = meshes.map((mesh) => systemOn(mesh, problem, plan));
  const faces = meshes.map((mesh, layer) => faceValuesOf(problem, plan, mesh, layer));
  const scheme = SCHEMES[schemeOf(problem)];
  const delivered = contract.walls.flatMap(({ value }) => ("layer" in value ? [value.layer] : [])).at(0);

  const evolve = ({ from, event, steps }: Period, values: TensorTrain, layer: number): TensorTrain => {
    const [system, span] = [systems[layer], (event.time - from) / steps];
    let state = system.load(withinFaces(meshes[layer], values));
    for (let step = steps - 1; step >= 0; step--) {
      state = scheme(system, state, { from: from + step * span, span, faces: faces[layer] });
      plan.report(1 - (from + step * span) / contract.maturity);
    }
    return withFaces(withinFaces(meshes[layer], system.unload(state)), faces[layer], from);
  };

  const across: Propagator["across"] = (period, values) => {
    if (delivered === undefined) return values.map((train, layer) => evolve(period, train, layer));
    // Layer 0 less the layer that its walls deliver obeys the same equation, and is zero on the walls.
    const walled = (train: TensorTrain): TensorTrain =>
      resample(train, fieldAxes(meshes[delivered]), fieldAxes(meshes[0]));
    const gaps = values.with(0, subtract(values[0], walled(values[delivered])));
    const evolved = gaps.map((train, layer) => evolve(period, train, layer));
    return evolved.with(0, add(evolved[0], walled(evolved[delivered])));
  };
  return { across, maxRank: () => Math.max(...systems.map((system) => system.maxRank())) };
}

function withFaces(inside: TensorTrain, faces: FaceValues | undefined, time: number): TensorTrain {
  return faces ? add(inside, faces(time)) : inside;
}
