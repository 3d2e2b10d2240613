import { checkPosition } from "../checks";
import type { Matrix } from "../linalg/matrix";
import { multiply } from "../linalg/multiply";
import type { Core, TensorTrain } from "../types";
import { multiplyLeft, multiplyRight } from "./core";
import { extractExponent, restoreExponent, timesPowerOfTwo } from "./scaling";

/**
 * Fixes one mode at an index, and drops it.
 *
 * @throws RangeError if it is the only mode; `entry` reads a number.
 */
export function slice(x: TensorTrain, mode: number, index: number): TensorTrain {
  checkPosition("slice", "mode", mode, x.cores.length);
  checkPosition("slice", "index", index, x.cores[mode].size);
  if (x.cores.length === 1) throw new RangeError("slice: a train must keep a mode. Use entry to read a number.");
  const { left, size, right, data } = x.cores[mode];
  const picked = { rows: left, cols: right, data: new Float64Array(left * right) };
  for (let a = 0; a < left; a++) {
    const start = (a * size + index) * right;
    picked.data.set(data.subarray(start, start + right), a * right);
  }
  const cores = x.cores.filter((_, k) => k !== mode);
  if (mode === 0) cores[0] = multiplyLeft(picked, cores[0]);
  else cores[mode - 1] = multiplyRight(cores[mode - 1], picked);
  return { cores };
}

/**
 * The sum of all entries. With a vector of weights for each mode it is a quadrature. O(d n r²).
 *
 * @example
 * const integral = sum(samples, [weights, weights, weights]);
 */
export function sum(x: TensorTrain, weights?: readonly ArrayLike<number>[]): number {
  const { trailing, exponent } = contract("sum", x, [...x.cores.keys()], weights);
  return timesPowerOfTwo(trailing?.data[0] ?? 1, exponent);
}

/**
 * Sums over the given modes, and drops them. `weights` has a vector for each of those modes, in the same order.
 *
 * @throws RangeError if no mode would remain; `sum` gives a number.
 */
export function sumOver(x: TensorTrain, modes: readonly number[], weights?: readonly ArrayLike<number>[]): TensorTrain {
  return sumAway("sumOver", x, modes, weights);
}

/** Sums over all modes but the given ones, which must be listed in increasing order. */
export function marginal(x: TensorTrain, modes: readonly number[]): TensorTrain {
  checkModes("marginal", x, modes);
  if (modes.some((mode, k) => k > 0 && mode < modes[k - 1])) {
    throw new RangeError(`marginal: the modes keep their order, so list [${modes.join(", ")}] in increasing order.`);
  }
  const others = [...x.cores.keys()].filter((mode) => !modes.includes(mode));
  return sumAway("marginal", x, others);
}

function checkModes(caller: string, x: TensorTrain, modes: readonly number[]): void {
  for (const mode of modes) checkPosition(caller, "a mode", mode, x.cores.length);
  if (new Set(modes).size < modes.length) throw new RangeError(`${caller}: [${modes.join(", ")}] repeats a mode.`);
}

function sumAway(
  caller: string,
  x: TensorTrain,
  modes: readonly number[],
  weights?: readonly ArrayLike<number>[],
): TensorTrain {
  const { kept, trailing, exponent } = contract(caller, x, modes, weights);
  if (kept.length === 0) throw new RangeError(`${caller}: a train must keep a mode. Use sum to get a number.`);
  const last = kept.length - 1;
  if (trailing) kept[last] = multiplyRight(kept[last], trailing);
  return { cores: restoreExponent(kept, exponent, last) };
}

/** The cores that remain, and the product of those summed after the last of them, all divided by 2^exponent. */
interface Contraction {
  readonly kept: Core[];
  readonly trailing?: Matrix;
  readonly exponent: number;
}

function contract(
  caller: string,
  x: TensorTrain,
  modes: readonly number[],
  weights?: readonly ArrayLike<number>[],
): Contraction {
  checkModes(caller, x, modes);
  if (weights && weights.length !== modes.length) {
    throw new RangeError(
      `${caller}: ${modes.length} modes need as many vectors of weights, but got ${weights.length}.`,
    );
  }
  const kept: Core[] = [];
  let trailing: Matrix | undefined;
  let exponent = 0;
  for (const [mode, core] of x.cores.entries()) {
    const place = modes.indexOf(mode);
    if (place < 0) {
      kept.push(trailing ? multiplyLeft(trailing, core) : core);
      trailing = undefined;
      continue;
    }
    const vector = weights?.[place] ?? new Float64Array(core.size).fill(1);
    if (vector.length !== core.size) {
      throw new RangeError(`${caller}: mode ${mode} has size ${core.size}, but ${vector.length} weights.`);
    }
    const summed = sumSlices(core, vector);
    trailing = trailing ? multiply(trailing, summed) : summed;
    exponent += extractExponent(trailing.data);
  }
  return { kept, trailing, exponent };
}

/** (a, i, b) × (i) → (a, b) */
function sumSlices({ left, size, right, data }: Core, weights: ArrayLike<number>): Matrix {
  const sums = new Float64Array(left * right);
  for (let a = 0, at = 0; a < left; a++) {
    for (let i = 0; i < size; i++) for (let b = 0; b < right; b++) sums[a * right + b] += weights[i] * data[at++];
  }
  return { rows: left, cols: right, data: sums };
}
