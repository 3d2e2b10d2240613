import { unitVector } from "@fullgrid/qtt-operators";
import {
  addOperators,
  identityOperator,
  kronecker,
  kroneckerOperators,
  roundOperator,
  scaleOperator,
  sizesOf,
  type TensorTrain,
  type TrainOperator,
} from "@fullgrid/tt-core";
import type { Term } from "@fullgrid/tt-solvers";
import type { Model } from "../../../model/model";
import type { Mesh } from "../grid/mesh";
import { faceCoupling, generator } from "../operator/operator";
import { difference, mean, type TimeGrid } from "./time-grid";

export interface SpaceTimeSystem {
  readonly operator: TrainOperator;
  readonly rhs: readonly Term[];
}

const LOSSLESS = { tolerance: 1e-13 };

/**
 * Every step of the θ-scheme in one block-bidiagonal system, (D ⊗ I − M ⊗ L) v = e₀ ⊗ payoff + (M ⊗ C) faces, where D
 * and M are the time grid's difference and mean. The first step is backward Euler, so the payoff enters as it is.
 */
export function systemOf(
  mesh: Mesh,
  model: Model,
  timeGrid: TimeGrid,
  payoff: TensorTrain,
  faces?: TensorTrain,
): SpaceTimeSystem {
  const averaged = mean(timeGrid);
  const change = kroneckerOperators(difference(timeGrid), identityOperator(sizesOf(payoff)));
  const flow = kroneckerOperators(scaleOperator(averaged, -1), generator(mesh, model));
  const inflow = faces ? [{ operator: kroneckerOperators(averaged, faceCoupling(mesh, model)), train: faces }] : [];
  return {
    operator: roundOperator(addOperators(change, flow), LOSSLESS),
    rhs: [{ train: kronecker(unitVector(timeGrid.bits, 0), payoff) }, ...inflow],
  };
}
