import {
  addOperators,
  identityOperator,
  maxRankOf,
  roundOperator,
  scaleOperator,
  type TensorTrain,
  type TrainOperator,
} from "@fullgrid/tt-core";
import { solveAmen, type Term } from "@fullgrid/tt-solvers";
import type { Problem } from "../engine";
import { fromBinary, type Mesh, toBinary } from "../finite-difference/mesh";
import { faceCoupling, generator } from "../finite-difference/operator";
import type { Plan } from "../finite-difference/plan";
import { variesInTime } from "../finite-difference/variance";

/** The equation (I − weight · L) v = Σ terms, in which v has given values on the faces. */
export interface Stage {
  /** The times between which L's coefficients are averaged. */
  readonly window: readonly [number, number];
  readonly weight: number;
  /** States and their factors. The first is also the guess. */
  readonly terms: readonly Pick<Term, "train" | "factor">[];
  readonly faces?: TensorTrain;
  /** Whether the solution is today's, from which the Greeks are read. */
  readonly last?: boolean;
}

/** The linear systems of one mesh. A state is the interior values, in whatever form the solver wants them. */
export interface System {
  readonly load: (values: TensorTrain) => TensorTrain;
  readonly solve: (stage: Stage) => TensorTrain;
  readonly unload: (state: TensorTrain) => TensorTrain;
  readonly maxRank: () => number;
}

export function systemOn(mesh: Mesh, { market, settings }: Problem, plan: Plan): System {
  const rounding = { tolerance: plan.accuracy, maxRank: plan.maxRank };
  const varies = variesInTime(
    market,
    mesh.axes.map(({ drift }) => drift),
  );
  const generatorOver = remembered((from: number, to: number) => generator(mesh, market, from, to));
  const couplingOver = remembered((from: number, to: number) => faceCoupling(mesh, market, from, to));
  const matrixOf = remembered(implicitMatrix);
  const binaryFaces = remembered((faces: TensorTrain) => toBinary(mesh, faces, rounding));
  let maxRank = 1;
  return {
    load: (values) => toBinary(mesh, values, rounding),
    unload: (state) => fromBinary(mesh, state),
    maxRank: () => maxRank,
    solve: ({ window, weight, terms, faces, last }) => {
      const [from, to] = varies ? window : [0, 0];
      const source = faces ? [{ operator: couplingOver(from, to), train: binaryFaces(faces), factor: weight }] : [];
      // Equal steps differ in their last bits, and should share one matrix.
      const matrix = matrixOf(generatorOver(from, to), Number(weight.toPrecision(12)));
      const { solution } = solveAmen(matrix, [...terms, ...source], {
        ...rounding,
        start: terms[0].train,
        truncation: "norm",
        verify: false,
        maxSweeps: 1,
        enrichment: 4,
        ...(last && { truncation: "residual", maxSweeps: 3 }),
        seed: settings.seed,
      });
      maxRank = Math.max(maxRank, maxRankOf(solution));
      return solution;
    },
  };
}

function implicitMatrix(operator: TrainOperator, weight: number): TrainOperator {
  const identity = identityOperator(operator.cores.map(({ rows }) => rows));
  return roundOperator(addOperators(identity, scaleOperator(operator, -weight)), { tolerance: 1e-14 });
}

/** Keeps a function's last result, for as long as its arguments stay the same. */
function remembered<Key extends unknown[], Value>(compute: (...key: Key) => Value): (...key: Key) => Value {
  let last: { key: Key; value: Value } | undefined;
  return (...key) => {
    if (!last?.key.every((part, k) => part === key[k])) last = { key, value: compute(...key) };
    return last.value;
  };
}
