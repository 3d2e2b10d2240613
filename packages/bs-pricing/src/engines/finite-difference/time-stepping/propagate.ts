import { add, maxRankOf, type TensorTrain } from "@fullgrid/tt-core";
import type { Problem } from "../../engine";
import { withinFaces } from "../grid/faces";
import type { Mesh } from "../grid/mesh";
import type { RunPlan } from "../grid/run-plan";
import { windowsOn } from "../operator/windows";
import { binarySystem } from "./binary-system";
import { faceValuesOf } from "./face-values";
import { fusedSystem } from "./fused-system";
import { type Period, schemeOf } from "./periods";
import { SCHEMES } from "./schemes";
import type { System } from "./system";

export interface Propagator {
  /** Every state's values at the start of a period, from those at its end. */
  readonly across: (period: Period, values: readonly TensorTrain[]) => readonly TensorTrain[];
  /** The largest rank of any step so far. */
  readonly maxRank: () => number;
  readonly isSound: () => boolean;
}

type Span = Omit<Period, "event">;

export function propagatorOf(problem: Problem, plan: RunPlan, meshes: readonly Mesh[]): Propagator {
  const { contract } = problem;
  const [fused, binary] = [fusedSystem, binarySystem].map((systemOn) =>
    meshes.map((mesh) => systemOn(mesh, problem, plan)),
  );
  const faceValues = meshes.map((_, state) => faceValuesOf(problem, plan, meshes, state));
  const windowOf = windowsOn(meshes[0], problem);
  let maxRank = 1;

  /** Steps from the last of the times back to the first. */
  function march(systems: System[], { times, abrupt }: Span, values: readonly TensorTrain[]): readonly TensorTrain[] {
    if (times.length < 2) return values;
    const loaded = values.map((train, state) => systems[state].load(withinFaces(meshes[state], train)));
    const unknowns = [...loaded];
    const faces: (TensorTrain | undefined)[] = [];
    const valuesOf = (state: number): TensorTrain => {
      const inside = withinFaces(meshes[state], systems[state].unload(unknowns[state]));
      return faces[state] ? add(inside, faces[state]) : inside;
    };
    for (let step = times.length - 2; step >= 0; step--) {
      const [from, to, before] = [times[step], times[step + 1], [...unknowns]];
      for (const { weight, mix, reached } of SCHEMES[schemeOf(problem)]) {
        // A barrier delivers a higher state, so those go first.
        for (let state = unknowns.length - 1; state >= 0; state--) {
          faces[state] = faceValues[state](from + (1 - reached) * (to - from), valuesOf);
          const terms = [
            { train: unknowns[state], factor: mix },
            { train: before[state], factor: 1 - mix },
          ];
          unknowns[state] = systems[state].solve({
            window: windowOf([from, to]),
            weight: weight * (to - from),
            terms: terms.filter(({ factor }) => factor !== 0),
            abrupt: abrupt && unknowns[state] === loaded[state],
            faces: faces[state],
          });
          maxRank = Math.max(maxRank, maxRankOf(unknowns[state]));
          plan.report(1 - from / contract.maturity);
        }
      }
    }
    return unknowns.map((_, state) => valuesOf(state));
  }

  const across: Propagator["across"] = (period, values) => {
    const { times, abrupt } = period;
    if (!plan.fixed || plan.repeats) return march(fused, period, values);
    if (times[0] > 0) return march(binary, period, values);
    // Rounding between bits leaves small jumps between nodes, which gamma would magnify. A fused step irons them out.
    const stepped = march(binary, { times: times.slice(1), abrupt }, values);
    return march(fused, { times: times.slice(0, 2), abrupt: abrupt && stepped === values }, stepped);
  };
  return { across, maxRank: () => maxRank, isSound: () => [...fused, ...binary].every(({ isSound }) => isSound()) };
}
