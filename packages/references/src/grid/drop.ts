import { range } from "../numerics/vectors";
import { countUpTo } from "../problem/curve";
import type { Model } from "../problem/model";
import { continuousBarriersOf, startsAtZero, type Mesh } from "./mesh";

/** A cubic errs by the fourth power of the spacing, which leaves the scheme's own error to be extrapolated. */
const STENCIL = 4;

/**
 * The jump condition of cash dividends: each node takes the value at the spots on which it lands. If the values are
 * `bounded` by continuous barriers, only nodes between those are read, and a landing beyond one counts as on it.
 */
export function applyDrops(
  model: Model,
  mesh: Mesh,
  drops: readonly number[],
  values: Float64Array,
  bounded: boolean,
): void {
  for (const [k, axis] of mesh.axes.entries()) {
    const asset = axis.cash?.asset;
    if (asset === undefined || drops[asset] === 0) continue;
    const [line, stride] = [mesh.nodes[k], mesh.strides[k]];
    const spots = line.map((at) => model.spots[asset] * Math.exp(mesh.loadings[asset][k] * at));
    if (startsAtZero(mesh, k)) spots[0] = 0;
    const [lower, upper] = bounded ? continuousBarriersOf(axis) : [-Infinity, Infinity];
    const offset = line.findIndex((at) => at >= lower);
    const readable = spots.slice(offset, countUpTo(line, upper));
    const after = values.slice();
    values.fill(0);
    for (const [j, spot] of spots.entries()) {
      const { first, weights } = lagrangeWeights(readable, spot - drops[asset]);
      for (const [n, weight] of weights.entries()) {
        const shift = (offset + first + n - j) * stride;
        for (let block = j * stride; block < mesh.size; block += stride * line.length)
          for (let p = block; p < block + stride; p++) values[p] += weight * after[p + shift];
      }
    }
  }
}

/** The weights of the nodes around a point, from the `first` on. Flat beyond the ends. */
function lagrangeWeights(nodes: readonly number[], point: number): { first: number; weights: number[] } {
  const at = Math.min(Math.max(point, nodes[0]), nodes[nodes.length - 1]);
  const count = Math.min(STENCIL, nodes.length);
  const first = Math.min(Math.max(countUpTo(nodes, at) - STENCIL / 2, 0), nodes.length - count);
  const near = nodes.slice(first, first + count);
  const weights = range(count).map((n) =>
    near.reduce((product, node, m) => (m === n ? product : (product * (at - node)) / (near[n] - node)), 1),
  );
  return { first, weights };
}
