import { reverse, type Core, type TensorTrain } from "@fullgrid/tt-core";
import { matrix, multiply, type Matrix, type Scratch } from "@fullgrid/tt-core/linalg";
import { NonFiniteValueError } from "../sources/meter";
import { SLOT } from "./slots";
import { advance } from "./sample";
import type { FibreBlock, FibreFunction, WeightedPivots } from "./types";

export type Block = Omit<FibreBlock, "inputs">;

/** An input train in the sweep's order, with its partial products on either side of the current core. */
export interface Input {
  readonly cores: readonly Core[];
  readonly inner: readonly Matrix[];
  outer: Matrix;
}

/** An input at the start of the sweep that follows the one which chose `previous`. */
export function inputOf({ cores }: TensorTrain, previous: WeightedPivots): Input {
  const mirrored = reverse({ cores }).cores;
  const [ahead, behind] = previous.reversed ? [cores, mirrored] : [mirrored, cores];
  const inner = [matrix(1, 1, Float64Array.of(1))];
  for (let depth = 1; depth < cores.length; depth++) {
    inner.push(advance(inner[depth - 1], behind[depth - 1], previous.samples[depth]));
  }
  return { cores: ahead, outer: inner[0], inner: inner.reverse() };
}

/** The function on a block, as outer × (mode·inner). */
export function valuesOn(block: Block, fibres: FibreFunction, inputs: readonly Input[], scratch: Scratch): Matrix {
  const { outer, size, inner } = block;
  const [place, rows] = [outer.modes.length, outer.count * size];
  const values = inputs.map((input, at) => {
    const { left, right, data } = input.cores[place];
    // (outer, a) × (a, i, b) × (inner, b) → (outer, i, inner)
    const half = multiply(input.outer, matrix(left, size * right, data), { out: scratch(rows * right, SLOT.product) });
    const out = scratch(rows * inner.count, SLOT.inputs + at);
    return multiply(matrix(rows, right, half.data), input.inner[place], { transposeB: true, out }).data;
  });
  const out = scratch(rows * inner.count, SLOT.values);
  fibres({ outer, mode: block.mode, size, inner, inputs: values }, out);
  return matrix(outer.count, size * inner.count, out);
}

/** Writes the multi-index of a block's entry into `out`, from `offset`. */
export function writeIndex({ outer, mode, size, inner }: Block, entry: number, out: Int32Array, offset: number): void {
  const row = Math.floor(entry / inner.count);
  const [first, last] = [Math.floor(row / size) * outer.modes.length, (entry % inner.count) * inner.modes.length];
  for (let at = 0; at < outer.modes.length; at++) out[offset + outer.modes[at]] = outer.indices[first + at];
  out[offset + mode] = row % size;
  for (let at = 0; at < inner.modes.length; at++) out[offset + inner.modes[at]] = inner.indices[last + at];
}

/** A NaN or an infinity among the values spreads to every coefficient of its fibre, so one row of those tells. */
export function checkFinite(block: Block, values: Matrix, { cols, data }: Matrix): void {
  let sum = 0;
  for (let at = 0; at < cols; at++) sum += 0 * data[at];
  const entry = sum === 0 ? -1 : values.data.findIndex((value) => !Number.isFinite(value));
  if (entry < 0) return;
  const index = new Int32Array(block.outer.modes.length + 1 + block.inner.modes.length);
  writeIndex(block, entry, index, 0);
  throw new NonFiniteValueError(values.data[entry], Array.from(index));
}
