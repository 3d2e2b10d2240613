import { toDense, type TensorTrain } from "@fullgrid/tt-core";
import fc from "fast-check";
import { type BlackBox, pointwise } from "../src";

export interface Tensor {
  sizes: number[];
  f: BlackBox;
}

export const PIVOTINGS = ["greedy", "maxvol"] as const;

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

export const shapes = (modes: number, size: number) =>
  fc.array(fc.integer({ min: 1, max: size }), { minLength: 1, maxLength: modes, size: "max" });

export const seeds = fc.integer({ min: 1, max: 1e6 });

/** A function at `size` even points per axis of the unit cube. */
export function onCube(modes: number, size: number, g: (x: number[]) => number): Tensor {
  return { sizes: Array(modes).fill(size), f: pointwise((index) => g(index.map((i) => i / (size - 1)))) };
}

/** A function on [0, 1), one mode per bit, the most significant first. */
export function onBits(bits: number, g: (x: number) => number): Tensor {
  return { sizes: Array(bits).fill(2), f: pointwise((index) => g(index.reduceRight((x, bit) => (x + bit) / 2, 0))) };
}

/** A table in row-major order, as a black box. */
export function fromTable(table: Float64Array, sizes: number[]): Tensor {
  return { sizes, f: pointwise((index) => table[index.reduce((place, i, mode) => place * sizes[mode] + i, 0)]) };
}

export function bump(x: number[], centre: number[], width: number): number {
  return Math.exp(-sum(x.map((value, k) => (value - centre[k]) ** 2)) / (2 * width ** 2));
}

export function tabulate({ sizes, f }: Tensor): Float64Array {
  const count = sizes.reduce((product, size) => product * size);
  const indices = new Int32Array(count * sizes.length);
  for (let place = 0; place < count; place++) {
    for (let mode = sizes.length - 1, rest = place; mode >= 0; mode--) {
      indices[place * sizes.length + mode] = rest % sizes[mode];
      rest = Math.floor(rest / sizes[mode]);
    }
  }
  return Float64Array.from(f(indices, count));
}

/** The largest error over every entry, relative to the largest entry. */
export function worstError(train: TensorTrain, table: Float64Array): number {
  const largest = (values: Float64Array) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(toDense(train).map((value, place) => value - table[place])) / (largest(table) || 1);
}

/** A black box that notes what it is asked. */
export function recorded({ sizes, f }: Tensor) {
  const [points, batches]: [string[], number[]] = [[], []];
  const spy: BlackBox = (indices, count) => {
    batches.push(count);
    for (let at = 0; at < indices.length; at += sizes.length)
      points.push(indices.subarray(at, at + sizes.length).join());
    return f(indices, count);
  };
  return { sizes, f: spy, points, batches };
}

export const smooth = onCube(5, 9, (x) => 1 / (1 + sum(x)));
