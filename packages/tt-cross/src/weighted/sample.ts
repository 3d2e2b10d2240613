import type { Core } from "@fullgrid/tt-core";
import { matrix, type Matrix } from "@fullgrid/tt-core/linalg";

/** Multi-indices over some of the modes: index `place` of point `p` is `indices[p * modes.length + place]`. */
export interface IndexSet {
  readonly count: number;
  readonly modes: readonly number[];
  readonly indices: Int32Array;
}

/** The pivots at one bond. Each extends a pivot of the bond before, its parent, by one index. */
export interface Sample extends IndexSet {
  readonly parents: Int32Array;
  /** Values at the pivots, times these, have about the norm that the weighted function has over all indices. */
  readonly scales: Float64Array;
}

/** Candidates chosen from `parent × mode`, each numbered `parent * size + index`, and their scales. */
export interface Choice {
  readonly candidates: readonly number[];
  readonly scales: Float64Array;
}

/** The one pivot at either end of a train. */
export const END: Sample = {
  count: 1,
  modes: [],
  indices: new Int32Array(0),
  parents: new Int32Array(1),
  scales: Float64Array.of(1),
};

export function extend(sample: Sample, mode: number, size: number, { candidates, scales }: Choice): Sample {
  const depth = sample.modes.length;
  const parents = new Int32Array(candidates.length);
  const indices = new Int32Array(candidates.length * (depth + 1));
  for (let point = 0, to = 0; point < candidates.length; point++) {
    const parent = (parents[point] = Math.floor(candidates[point] / size));
    for (let at = parent * depth; at < (parent + 1) * depth; at++) indices[to++] = sample.indices[at];
    indices[to++] = candidates[point] % size;
  }
  return { count: candidates.length, modes: [...sample.modes, mode], indices, parents, scales };
}

/** A train's partial products at a sample's pivots, from those at their parents. The core faces away from the parents. */
export function advance(partial: Matrix, core: Core, sample: Sample): Matrix {
  const { left, size, right, data } = core;
  const depth = sample.modes.length;
  const next = matrix(sample.count, right);
  const [source, target] = [partial.data, next.data];
  for (let point = 0; point < sample.count; point++) {
    const index = sample.indices[point * depth + depth - 1];
    const from = sample.parents[point] * left;
    const to = point * right;
    for (let a = 0; a < left; a++) {
      const factor = source[from + a];
      const row = (a * size + index) * right;
      for (let b = 0; b < right; b++) target[to + b] += factor * data[row + b];
    }
  }
  return next;
}
