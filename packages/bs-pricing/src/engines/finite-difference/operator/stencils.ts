import type { Bands } from "@fullgrid/qtt-operators";
import type { Model } from "../../../model/model";
import { meanOver } from "../../../numerics/step-function";
import type { End } from "../grid/box";
import { freeNodes, type Mesh, type MeshAxis, offsetAt } from "../grid/mesh";
import { nodeVols } from "../grid/variance";

/**
 * One asset's factors of the Black-Scholes operator L = Σᵢ ownᵢ + Σᵢ<ⱼ ρᵢⱼ slopeᵢ ⊗ slopeⱼ, for weighted values. Rows of
 * nodes whose values are given are zero.
 */
export interface Stencils {
  /** The diagonal that stands for the identity: zero at the given nodes, and one elsewhere. */
  readonly free: Float64Array;
  /** σ·∂ₓ. */
  readonly slope: Bands<Float64Array>;
  /** All terms that involve no other asset. */
  readonly own: Bands<Float64Array>;
}

/** The times between which the rates and a local variance are averaged. */
export type Window = readonly [number, number];

/** Central differences. With `faces`, the columns of given nodes are kept, which turns their values into a source. */
export function stencilsOf(mesh: Mesh, model: Model, [from, to]: Window, faces: boolean): Stencils[] {
  return mesh.axes.map((axis, asset) => {
    const { step, bits, drift } = axis;
    const logSpots = { start: axis.start + offsetAt(axis, (from + to) / 2), step, size: 2 ** bits };
    const { variances, vols } = nodeVols(model.vols[asset], logSpots, from, to);
    const carry = model.carry(asset, from, to) - meanOver(drift, from, to);
    const discount = asset === 0 ? model.rate(from, to) : 0;
    const convection = variances.map((variance) => (carry - variance / 2) / (2 * step));
    // Where drift outruns diffusion, central differences would ring; this much diffusion is the upwind scheme.
    const diffusion = variances.map((variance, node) =>
      Math.max(variance / (2 * step ** 2), Math.abs(convection[node])),
    );
    const own = {
      below: diffusion.map((value, node) => value - convection[node]),
      diagonal: diffusion.map((value) => -2 * value - discount),
      above: diffusion.map((value, node) => value + convection[node]),
    };
    const halves = vols.map((vol) => vol / (2 * step));
    const slope = { below: halves.map((half) => -half), diagonal: new Float64Array(halves.length), above: halves };
    return { free: freeNodes(axis), slope: onAxis(axis, slope, faces), own: onAxis(axis, own, faces) };
  });
}

/**
 * The ρᵢⱼ that go with those stencils. Each slope holds its vol's root mean square over the window, and the product of two
 * such is more than the mean product of vols that move differently within it.
 */
export function correlationOver(model: Model, [from, to]: Window): Model["correlation"] {
  if (model.vols.length === 1 || !model.vols.some((vol) => vol.variesInTime)) return model.correlation;
  const covariance = model.covariance(from, to);
  return model.correlation.map((row, i) =>
    row.map((rho, j) => {
      const product = Math.sqrt(covariance[i][i] * covariance[j][j]);
      return i !== j && product > 0 ? covariance[i][j] / product : rho;
    }),
  );
}

/** The value one step beyond an end, from the end node's and its inner neighbour's. */
const GHOSTS: Record<End, { readonly own: number; readonly inner: number }> = {
  flat: { own: 1, inner: 0 },
  neumann: { own: 0, inner: 1 },
  fixed: { own: 0, inner: 0 },
};

/** Gives bands the axis's ends, in place, and conjugates them by its weights. A Gaussian weight adds little rank. */
function onAxis(axis: MeshAxis, { below, diagonal, above }: Bands<Float64Array>, faces: boolean): Bands<Float64Array> {
  const { weights, ends } = axis;
  const [free, last] = [freeNodes(axis), weights.length - 1];
  const [lower, upper] = ends.map((end) => GHOSTS[end]);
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
