import { gridPoints } from "@fullgrid/qtt-operators";
import type { Core, TensorTrain } from "@fullgrid/tt-core";
import { cholesky, matrix, type Matrix, multiply, qr } from "@fullgrid/tt-core/linalg";
import type { Model } from "../../../model/model";
import type { Mesh, MeshAxis } from "../grid/mesh";
import { GAUSSIANS } from "./tuning";

/**
 * Removes the noise that rounding binary cores leaves at dyadic boundaries, which gamma would magnify by 1/h².
 *
 * A span τ before maturity, the value along an asset's axis is a mixture of Gaussians, as wide as the share of σ√τ that
 * the other assets do not explain. Projecting on such Gaussians keeps the value to `accuracy`, and every rank.
 * The train holds weighted values with one core per asset, after any others.
 */
export function smoothed(train: TensorTrain, mesh: Mesh, model: Model, span: number, accuracy: number): TensorTrain {
  const first = train.cores.length - mesh.axes.length;
  const cores = mesh.axes.map((axis, asset) => {
    const basis = gaussiansOn(axis, ownVol(model, asset) * Math.sqrt(span), accuracy);
    return basis ? project(train.cores[first + asset], basis) : train.cores[first + asset];
  });
  return { cores: [...train.cores.slice(0, first), ...cores] };
}

/** The vol that is left when all other assets' moves are known. Zero for a table, whose kinks leave no such bound. */
function ownVol({ vols, correlation }: Model, asset: number): number {
  const order = [...vols.keys()].filter((other) => other !== asset).concat(asset);
  const entries = order.flatMap((i) => order.map((j) => correlation[i][j]));
  const factor = cholesky(matrix(order.length, order.length, entries));
  const vol = vols[asset].constant;
  return vol !== undefined && factor ? vol * factor.data[factor.data.length - 1] : 0;
}

/** An orthonormal basis of the weighted mixtures of Gaussians, unless the axis has hardly more nodes than that. */
function gaussiansOn(axis: MeshAxis, width: number, accuracy: number): Matrix | undefined {
  // Gaussians of half the variance at this spacing sum to any such mixture, with an aliasing error of `accuracy`.
  const spacing = (Math.PI * width) / Math.sqrt(-2 * Math.log(accuracy));
  const nodes = gridPoints(axis);
  const count = Math.ceil((nodes.length * axis.step) / spacing) + 2 * GAUSSIANS.margin;
  if (!(count <= Math.min(GAUSSIANS.ofNodes * nodes.length, GAUSSIANS.most))) return undefined;
  const gaussians = matrix(nodes.length, count);
  nodes.forEach((x, node) => {
    for (let k = 0; k < count; k++) {
      const centre = axis.start + (k - GAUSSIANS.margin) * spacing;
      gaussians.data[node * count + k] = axis.weights[node] * Math.exp(-(((x - centre) / width) ** 2));
    }
  });
  return qr(gaussians).q;
}

// (i, m) × (j, m)ᵀ × (a, j, b) → (a, i, b)
function project(core: Core, basis: Matrix): Core {
  const data = new Float64Array(core.data.length);
  const length = core.size * core.right;
  for (let at = 0; at < data.length; at += length) {
    const slice = matrix(core.size, core.right, core.data.subarray(at, at + length));
    data.set(multiply(basis, multiply(basis, slice, { transposeA: true })).data, at);
  }
  return { ...core, data };
}
