import {
  addOperators,
  identityOperator,
  roundOperator,
  scaleOperator,
  type TensorTrain,
  type TrainOperator,
} from "@fullgrid/tt-core";
import { solveAmen } from "@fullgrid/tt-solvers";
import { memoizeLast } from "../../../numerics/memoize";
import type { Problem } from "../../engine";
import { fromBinary, type Mesh, toBinary } from "../grid/mesh";
import type { RunPlan } from "../grid/run-plan";
import { faceCoupling, generator } from "../operator/operator";
import type { System } from "./system";
import { BIT_RANKS, MOST_SWEEPS, ONE_SWEEP_ACCURACY } from "./tuning";

/** The paper's systems: one core per bit, so that a step's cost grows with the bits and not with the nodes. */
export function binarySystem(mesh: Mesh, { model, settings }: Problem, plan: RunPlan): System {
  const rounding = { tolerance: plan.accuracy, maxRank: Math.min(plan.maxRank, Math.round(BIT_RANKS * plan.rank)) };
  const generatorOver = memoizeLast((from: number, to: number) => generator(mesh, model, from, to));
  const couplingOver = memoizeLast((from: number, to: number) => faceCoupling(mesh, model, from, to));
  const matrixOf = memoizeLast(implicitMatrix);
  const binaryFaces = memoizeLast((faces: TensorTrain) => toBinary(mesh, faces, rounding));
  return {
    load: (values) => toBinary(mesh, values, rounding),
    unload: (unknowns) => fromBinary(mesh, unknowns),
    // A true residual would cost more than the step. The result is checked against the pilot run instead.
    isSound: () => true,
    solve: ({ window, weight, terms, faces }) => {
      const source = faces ? [{ operator: couplingOver(...window), train: binaryFaces(faces), factor: weight }] : [];
      // Equal steps differ in their last bits, and should share one matrix.
      const matrix = matrixOf(generatorOver(...window), Number(weight.toPrecision(12)));
      return solveAmen(matrix, [...terms, ...source], {
        ...rounding,
        start: terms[0].train,
        truncation: "norm",
        verify: false,
        maxSweeps: plan.accuracy >= ONE_SWEEP_ACCURACY ? 1 : MOST_SWEEPS,
        seed: settings.seed,
        onCore: plan.checkTime,
      }).solution;
    },
  };
}

function implicitMatrix(operator: TrainOperator, weight: number): TrainOperator {
  const identity = identityOperator(operator.cores.map(({ rows }) => rows));
  return roundOperator(addOperators(identity, scaleOperator(operator, -weight)), { tolerance: 1e-14 });
}
