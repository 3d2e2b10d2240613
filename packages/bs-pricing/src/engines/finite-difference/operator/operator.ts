import { indicator, variableTridiagonal } from "@fullgrid/qtt-operators";
import {
  addOperators,
  diagonal,
  kroneckerOperators,
  roundOperator,
  scaleOperator,
  type TrainOperator,
} from "@fullgrid/tt-core";
import type { Model } from "../../../model/model";
import type { Mesh } from "../grid/mesh";
import { correlationOver, type Stencils, stencilsOf } from "./stencils";

const LOSSLESS = { tolerance: 1e-14 };

/**
 * The Black-Scholes operator L in dV/dτ = L V, by central differences, for weighted values on binary cores. A local vol
 * enters by its mean variance between the two times. Nodes whose values are given have zero rows and columns.
 */
export function generator(mesh: Mesh, model: Model, from = 0, to = from): TrainOperator {
  return assemble(stencilsOf(mesh, model, [from, to], false), correlationOver(model, [from, to]));
}

/** As {@link generator}, with the columns of the given nodes kept: it turns face values into a source term. */
export function faceCoupling(mesh: Mesh, model: Model, from = 0, to = from): TrainOperator {
  return assemble(stencilsOf(mesh, model, [from, to], true), correlationOver(model, [from, to]));
}

/** L = Σᵢ ownᵢ + Σᵢ<ⱼ ρᵢⱼ slopeᵢ ⊗ slopeⱼ, rounded as it grows. */
function assemble(stencils: readonly Stencils[], correlation: Model["correlation"]): TrainOperator {
  const factors = stencils.map(({ free, slope, own }) => ({
    unit: diagonal(indicator(Math.log2(free.length), free.indexOf(1), free.lastIndexOf(1) + 1)),
    slope: variableTridiagonal(slope),
    own: variableTridiagonal(own),
  }));
  const product = (i: number, j: number): TrainOperator =>
    kroneckerOperators(
      ...factors.map(({ unit, slope, own }, k) => (k !== i && k !== j ? unit : i === j ? own : slope)),
    );
  const terms = factors.map((_, i) =>
    correlation[i].flatMap((rho, j) => (j > i || rho === 0 ? [] : [scaleOperator(product(i, j), rho)])),
  );
  return terms.reduce((sum, row) => [roundOperator(addOperators(...sum, ...row), LOSSLESS)])[0];
}
