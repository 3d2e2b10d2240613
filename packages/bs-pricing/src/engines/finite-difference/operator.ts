import { type Bands, variableTridiagonal } from "@fullgrid/qtt-operators";
import { addOperators, kroneckerOperators, roundOperator, scaleOperator, type TrainOperator } from "@fullgrid/tt-core";
import type { Market } from "../../market/market";
import type { End } from "./box";
import { freeNodes, type Mesh, type MeshAxis, spotsOn } from "./mesh";
import { meanVariance } from "./variance";

/** One asset's factors of the operator: the identity, σ·∂ₓ, and all terms that involve no other asset. */
interface Factors {
  readonly unit: TrainOperator;
  readonly slope: TrainOperator;
  readonly own: TrainOperator;
}

/** A stencil's three weights at one node. */
type Stencil = (node: number) => [number, number, number];

const LOSSLESS = { tolerance: 1e-14 };

/**
 * The Black-Scholes operator L in dV/dτ = L V, by central differences, for weighted values on binary cores. A local vol
 * enters by its mean variance between the two times. Nodes whose values are given have zero rows and columns.
 */
export function generator(mesh: Mesh, market: Market, from = 0, to = from): TrainOperator {
  return assemble(
    mesh.axes.map((axis, asset) => factorsOf(axis, market, asset, [from, to], false)),
    market,
  );
}

/** As {@link generator}, with the columns of the given nodes kept: it turns face values into a source term. */
export function faceCoupling(mesh: Mesh, market: Market, from = 0, to = from): TrainOperator {
  return assemble(
    mesh.axes.map((axis, asset) => factorsOf(axis, market, asset, [from, to], true)),
    market,
  );
}

/** L = Σᵢ ownᵢ + Σᵢ<ⱼ ρᵢⱼ slopeᵢ ⊗ slopeⱼ, rounded as it grows. */
function assemble(factors: readonly Factors[], { correlation }: Market): TrainOperator {
  const product = (i: number, j: number): TrainOperator =>
    kroneckerOperators(
      ...factors.map(({ unit, slope, own }, k) => (k !== i && k !== j ? unit : i === j ? own : slope)),
    );
  const terms = factors.map((_, i) =>
    correlation[i].flatMap((rho, j) => (j > i || rho === 0 ? [] : [scaleOperator(product(i, j), rho)])),
  );
  return terms.reduce((sum, row) => [roundOperator(addOperators(...sum, ...row), LOSSLESS)])[0];
}

function factorsOf(axis: MeshAxis, market: Market, asset: number, [from, to]: number[], faces: boolean): Factors {
  const { step } = axis;
  const variances = spotsOn(axis, (from + to) / 2).map(meanVariance(market.vols[asset], from, to));
  const carry = market.rate - market.dividends[asset] - axis.drift;
  const discount = asset === 0 ? market.rate : 0;
  const own: Stencil = (node) => {
    const convection = (carry - variances[node] / 2) / (2 * step);
    // Where drift outruns diffusion, central differences would ring; this much diffusion is the upwind scheme.
    const diffusion = Math.max(variances[node] / (2 * step ** 2), Math.abs(convection));
    return [diffusion - convection, -2 * diffusion - discount, diffusion + convection];
  };
  const slope: Stencil = (node) => {
    const half = Math.sqrt(variances[node]) / (2 * step);
    return [-half, 0, half];
  };
  const operatorOf = (stencil: Stencil): TrainOperator => variableTridiagonal(bandsOf(axis, stencil, faces));
  return { unit: operatorOf(() => [0, 1, 0]), slope: operatorOf(slope), own: operatorOf(own) };
}

/** A stencil's matrix with the axis's ends, conjugated by its weights. A Gaussian weight adds next to no rank. */
function bandsOf(axis: MeshAxis, stencil: Stencil, faces: boolean): Bands<Float64Array> {
  const { weights, ends, step } = axis;
  const [free, last] = [freeNodes(axis), weights.length - 1];
  const [below, diagonal, above] = [0, 1, 2].map(() => new Float64Array(weights.length));
  for (let node = 0; node <= last; node++) [below[node], diagonal[node], above[node]] = stencil(node);
  const [lower, upper] = [ghostOf(ends[0], -step), ghostOf(ends[1], step)];
  diagonal[0] += lower.own * below[0];
  above[0] += lower.inner * below[0];
  diagonal[last] += upper.own * above[last];
  below[last] += upper.inner * above[last];
  const conjugate = (band: Float64Array, offset: number): Float64Array =>
    band.map((entry, row) => {
      const column = row + offset;
      if (column < 0 || column > last) return 0;
      return (entry * free[row] * (faces ? 1 : free[column]) * weights[row]) / weights[column];
    });
  return { below: conjugate(below, -1), diagonal: conjugate(diagonal, 0), above: conjugate(above, 1) };
}

/** The value one step `outward` of an end node, from that node's and its inner neighbour's. */
function ghostOf(end: End, outward: number): { own: number; inner: number } {
  return end === "linear" ? { own: 1 + Math.exp(outward), inner: -Math.exp(outward) } : { own: 0, inner: 1 };
}
