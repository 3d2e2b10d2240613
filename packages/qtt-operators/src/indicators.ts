import { constant, kronecker, rankOne, type TensorTrain } from "@fullgrid/tt-core";
import { chain, type Link } from "./chain";
import { checkBits, checkCount, checkIndex } from "./checks";
import { digitsOf, type DyadicGrid } from "./grid";

/** A choice among the two faces of one axis. */
export interface Faces {
  readonly lower: boolean;
  readonly upper: boolean;
}

/** One at `index` and zero elsewhere. Rank 1. */
export function unitVector(bits: number, index: number): TensorTrain {
  checkBits(bits);
  checkIndex("index", index, 2 ** bits - 1);
  return rankOne(digitsOf(index, bits).map((digit) => Float64Array.of(1 - digit, digit)));
}

/** One at the indices from `from` up to but not including `to`, and zero elsewhere. Rank 3, or 2 if it meets an end. */
export function indicator(bits: number, from: number, to: number): TensorTrain {
  checkBits(bits);
  const size = 2 ** bits;
  checkIndex("from", from, size);
  checkIndex("to", to, size);
  if (from >= to) return constant(new Array<number>(bits).fill(2), 0);
  // [from ≤ i < to] = [i < to] − [i < from], where a bound at an end of the grid needs no comparison.
  const comparisons = [
    { bound: to, sign: 1 },
    { bound: from, sign: -1 },
  ].filter(({ bound }) => bound > 0 && bound < size);
  const digits = comparisons.map(({ bound }) => digitsOf(bound, bits));
  // In state 0 the index is known to be smaller; in state c + 1 it has so far matched bound c.
  const links = Array.from({ length: bits }, (_, k): Link => (state, bit, next) => {
    if (state === 0) return Number(next === 0);
    const digit = digits[state - 1][k];
    return Number(next === 0 ? bit < digit : next === state && bit === digit);
  });
  const first = [Number(to === size), ...comparisons.map(({ sign }) => sign)];
  return chain(first, links, [1, ...comparisons.map(() => 0)]);
}

/** One at the nodes at or above `threshold`, and zero below. Rank 2. */
export function stepFunction(grid: DyadicGrid, threshold: number): TensorTrain {
  if (Number.isNaN(threshold)) throw new RangeError("threshold is NaN. Give a number.");
  const size = 2 ** grid.bits;
  // The quotient can round to either side of a node, so the node itself decides.
  const nearest = Math.round((threshold - grid.start) / grid.step);
  const first = grid.start + nearest * grid.step >= threshold ? nearest : nearest + 1;
  return indicator(grid.bits, Math.min(Math.max(first, 0), size), size);
}

/** (0, 1, …, 1), the vector v_L of Arenstein and Kastoryano (2026). Rank 2. */
export function withoutFirst(bits: number): TensorTrain {
  return indicator(bits, 1, 2 ** bits);
}

/** (1, …, 1, 0), the vector v_R of Arenstein and Kastoryano (2026). Rank 2. */
export function withoutLast(bits: number): TensorTrain {
  return indicator(bits, 0, 2 ** bits - 1);
}

/**
 * Zero on the faces of a box and one inside it, so that a Hadamard product with it erases the faces. Its rank is at
 * most 3, whatever the number of axes.
 *
 * @param faces - The faces to erase, one choice an axis. All of them if omitted.
 */
export function eraser(bits: readonly number[], faces?: readonly Faces[]): TensorTrain {
  if (faces) checkCount("face choices", faces.length, bits.length);
  const insides = bits.map((count, axis) => {
    const { lower, upper } = faces?.[axis] ?? { lower: true, upper: true };
    return indicator(count, Number(lower), 2 ** count - Number(upper));
  });
  return kronecker(...insides);
}
