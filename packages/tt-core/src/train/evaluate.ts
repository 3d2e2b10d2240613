import { workspace } from "../linalg/workspace";
import type { Core, TensorTrain } from "../types";
import { merge } from "./core";

/** Points that pass through the train together. It bounds the memory that their vectors take. */
const CHUNK = 4096;

/** The kernels' batch of gathered rows. */
const GATHERED_ROWS = 128;

/**
 * One entry of a train. O(d r²).
 *
 * @throws RangeError if the index is not one whole number a mode, within that mode's size.
 */
export function entry({ cores }: TensorTrain, index: ArrayLike<number>): number {
  if (index.length !== cores.length) {
    throw new RangeError(`entry: the train has ${cores.length} modes, but the index has ${index.length}.`);
  }
  checkIndices("entry", cores, index);
  return evaluateSingly(cores, index)[0];
}

/**
 * The entries at many points. O(d r²) a point, at the speed of a matrix product.
 *
 * @param indices The points one after another, each with an index for every mode.
 * @throws RangeError if an index lies outside its mode.
 * @example
 * const [first, second] = evaluate(threeModes, Int32Array.of(0, 0, 0, 2, 1, 5));
 */
export function evaluate({ cores }: TensorTrain, indices: ArrayLike<number>): Float64Array {
  const count = indices.length / cores.length;
  if (!Number.isInteger(count)) {
    throw new RangeError(`evaluate: ${indices.length} indices do not make whole points of ${cores.length} modes.`);
  }
  checkIndices("evaluate", cores, indices);
  // The kernels need a copy of every slice, which a few points do not repay.
  const slices = cores.reduce((sum, { size }) => sum + size, 0);
  const few = cores.length === 1 || 4 * indices.length < slices;
  return few ? evaluateSingly(cores, indices) : evaluateTogether(cores, indices);
}

function checkIndices(caller: string, cores: readonly Core[], indices: ArrayLike<number>): void {
  const sizes = Int32Array.from(cores, ({ size }) => size);
  for (let at = 0, mode = 0; at < indices.length; at++, mode = mode + 1 === sizes.length ? 0 : mode + 1) {
    const index = indices[at];
    if (index >>> 0 === index && index < sizes[mode]) continue;
    const place = indices.length > sizes.length ? ` of point ${Math.floor(at / sizes.length)}` : "";
    throw new RangeError(
      `${caller}: index ${index} in mode ${mode}${place} must be a whole number from 0 to ${sizes[mode] - 1}.`,
    );
  }
}

function evaluateSingly(cores: readonly Core[], indices: ArrayLike<number>): Float64Array {
  const values = new Float64Array(indices.length / cores.length);
  const rank = cores.reduce((largest, { right }) => Math.max(largest, right), 1);
  let vector = new Float64Array(rank);
  let next = new Float64Array(rank);
  for (let point = 0, at = 0; point < values.length; point++) {
    vector[0] = 1;
    for (const { left, size, right, data } of cores) {
      const index = indices[at++];
      next.fill(0, 0, right);
      for (let a = 0; a < left; a++) {
        const row = (a * size + index) * right;
        const factor = vector[a];
        for (let b = 0; b < right; b++) next[b] += factor * data[row + b];
      }
      [vector, next] = [next, vector];
    }
    values[point] = vector[0];
  }
  return values;
}

/** A core that stands for the modes from `start` up to `end`. */
interface Stage {
  readonly core: Core;
  readonly start: number;
  readonly end: number;
}

/** Merges the cores at each end into a table, for as long as it has fewer rows than there are points to look up. */
function stagesOf(cores: readonly Core[], count: number): Stage[] {
  const limit = Math.min(count, 4 * CHUNK);
  const stages = cores.map((core, mode) => ({ core, start: mode, end: mode + 1 }));
  const join = (at: number): boolean => {
    const [first, second] = stages.slice(at, at + 2);
    if (stages.length <= 2 || first.core.size * second.core.size > limit) return false;
    stages.splice(at, 2, { core: merge(first.core, second.core), start: first.start, end: second.end });
    return true;
  };
  for (let growing = true; growing;) growing = [join(0), join(stages.length - 2)].includes(true);
  return stages;
}

function evaluateTogether(cores: readonly Core[], indices: ArrayLike<number>): Float64Array {
  const values = new Float64Array(indices.length / cores.length);
  const stages = stagesOf(cores, values.length);
  const inner = stages.slice(1, -1);
  const last = stages[stages.length - 1];
  const chunk = Math.min(CHUNK, values.length);
  const rank = stages.reduce((largest, { core }) => Math.max(largest, core.right), 1);
  const size = inner.reduce((largest, { core }) => Math.max(largest, core.size), 0);

  const space = workspace();
  const [firstTable, ...innerCores] = stages.slice(0, -1).map(({ core }) => space.put(core.data));
  const lastTable = space.transposed(last.core.left, last.core.size, space.put(last.core.data));
  const vectors = [space.allocate(chunk * rank), space.allocate(chunk * rank)];
  const [rows, slices, results] = [space.allocate(chunk), space.allocate(chunk), space.allocate(chunk)];
  const work = space.allocate(GATHERED_ROWS * rank + chunk + size);
  const sizes = Int32Array.from(cores, (core) => core.size);

  for (let first = 0; first < values.length; first += chunk) {
    const count = Math.min(chunk, values.length - first);
    const writeIndices = (stage: Stage, address: number): void =>
      flattenIndices(indices, first, sizes, stage, space.integers.subarray(address / 4, address / 4 + count));
    let from = firstTable;
    writeIndices(stages[0], rows);
    inner.forEach((stage, k) => {
      const { left, size, right } = stage.core;
      writeIndices(stage, slices);
      space.kernels.advancePoints(count, slices, rows, from, vectors[k % 2], innerCores[k], left, size, right, work);
      from = vectors[k % 2];
    });
    writeIndices(last, slices);
    space.kernels.finishPoints(count, slices, rows, from, lastTable, last.core.left, results);
    values.set(space.view(results, count), first);
  }
  return values;
}

/** Each point's index into the stage's core, from point `first` on. */
function flattenIndices(
  indices: ArrayLike<number>,
  first: number,
  sizes: Int32Array,
  { start, end }: Stage,
  out: Int32Array,
): void {
  for (let point = 0, at = first * sizes.length; point < out.length; point++, at += sizes.length) {
    let flat = 0;
    for (let mode = start; mode < end; mode++) flat = flat * sizes[mode] + indices[at + mode];
    out[point] = flat;
  }
}
