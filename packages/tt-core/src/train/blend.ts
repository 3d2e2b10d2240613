import type { Address } from "../linalg/kernels";
import { workspace, type Workspace } from "../linalg/workspace";
import type { Core } from "../types";

/** The kernel's batch of gathered rows. */
const GATHERED_ROWS = 64;

/** For each point of a batch, weights on `width` neighbouring slices of a core: an interpolation stencil, say. */
export interface Blend {
  readonly width: number;
  /** Each point once, grouped by its first slice. */
  readonly order: Int32Array;
  /** The points whose slices start at j are `order[groups[j]]` up to `order[groups[j + 1]]`. */
  readonly groups: Int32Array;
  /** One or more sets, such as a value's and a derivative's: `weights[set][place * width + node]`, by place in `order`. */
  readonly weights: readonly Float64Array[];
}

/** A vector for each point, and where its products go. Both list the points one after another. */
export interface BlendPassage {
  /** May be absent where the core's rank on that side is 1: every vector is then the number 1. */
  readonly vectors?: Float64Array;
  /** `results[k]` is overwritten with the products under `weights[k]`. */
  readonly results: readonly Float64Array[];
}

/**
 * Multiplies each point's vector, from the left or the right, by its own weighted sum of a core's slices. Core after
 * core, this evaluates a train between its grid points. O(width · r²) a point, at the speed of a matrix product.
 *
 * @throws RangeError if the arrays do not fit the core or each other.
 */
export function blendSlices(core: Core, from: "left" | "right", blend: Blend, passages: readonly BlendPassage[]): void {
  const { width, order, groups } = blend;
  const [inner, outer] = from === "left" ? [core.left, core.right] : [core.right, core.left];
  const count = order.length;
  const used = usedGroups(core, blend);
  for (const passage of passages) checkPassage(passage, blend, inner, outer);
  if (count === 0) return;

  const space = workspace();
  const nodes = used[used.length - 1] + width - used[0];
  const slices = putSlices(space, core, used[0], nodes, from === "right");
  const [sliceRow, sliceCol] = from === "left" ? [nodes * outer, 1] : [1, inner];
  const points = space.allocate(count);
  space.integers.set(order, points / 4);
  const sets = Math.max(0, ...passages.map(({ results }) => results.length));
  const weights = space.allocate(sets * count * width);
  for (let k = 0; k < sets; k++)
    space.heap.set(blend.weights[k].subarray(0, count * width), weights / 8 + k * count * width);
  const input = space.allocate(count * inner);
  const output = space.allocate(sets * count * outer);
  const work = space.allocate(GATHERED_ROWS * (inner + width * outer));

  for (const { vectors, results } of passages) {
    if (vectors) space.heap.set(vectors.subarray(0, count * inner), input / 8);
    for (const first of used) {
      const window = slices + 8 * (first - used[0]) * outer * sliceCol;
      // prettier-ignore
      space.kernels.blendPoints(
        groups[first], groups[first + 1], count, points, vectors ? input : 0, inner,
        window, sliceRow, sliceCol, width, outer,
        results.length, weights, output, work,
      );
    }
    results.forEach((result, k) => result.set(space.view(output + 8 * k * count * outer, count * outer)));
  }
}

/** The first slices that some point uses, in increasing order. */
function usedGroups({ size }: Core, { width, order, groups }: Blend): number[] {
  if (!Number.isInteger(width) || width < 1 || groups.length - 2 + width > size) {
    throw new RangeError(`blendSlices: ${groups.length - 1} groups of width ${width} do not fit in ${size} slices.`);
  }
  const used: number[] = [];
  let sound = groups[0] === 0 && groups[groups.length - 1] === order.length;
  for (let first = 0; first + 1 < groups.length; first++) {
    if (groups[first + 1] > groups[first]) used.push(first);
    else if (groups[first + 1] < groups[first]) sound = false;
  }
  for (let place = 0; place < order.length; place++) if (order[place] >>> 0 >= order.length) sound = false;
  if (!sound) {
    throw new RangeError(
      `blendSlices: order must list the ${order.length} points, and groups rise from 0 to that count.`,
    );
  }
  return used;
}

function checkPassage(
  { vectors, results }: BlendPassage,
  { width, order, weights }: Blend,
  inner: number,
  outer: number,
): void {
  const need = (name: string, array: Float64Array | undefined, each: number): void => {
    if (array && array.length >= order.length * each) return;
    throw new RangeError(`blendSlices: ${name} must hold ${each} entries for each of ${order.length} points.`);
  };
  if (vectors || inner > 1) need("vectors", vectors, inner);
  results.forEach((result, k) => {
    need("every result", result, outer);
    need("the weights of every result", weights[k], width);
  });
}

/** Copies in only the slices in use, as (a, node, b) or as (node, a, b). */
function putSlices(
  space: Workspace,
  { left, size, right, data }: Core,
  first: number,
  nodes: number,
  nodesFirst: boolean,
): Address {
  const slices = space.allocate(left * nodes * right);
  for (let a = 0; a < left; a++) {
    const start = (a * size + first) * right;
    space.heap.set(data.subarray(start, start + nodes * right), slices / 8 + a * nodes * right);
  }
  if (!nodesFirst) return slices;
  const swapped = space.allocate(left * nodes * right);
  space.kernels.putNodesFirst(left, nodes, right, slices, swapped);
  return swapped;
}
