import { checkCores, checkSizes } from "../checks";
import { createRandom } from "../random";
import type { Core, TensorTrain } from "../types";
import { core, product } from "./core";

/**
 * A train of the given cores, which it shares.
 *
 * @throws RangeError if a core's data does not match its shape, or neighbouring ranks differ.
 */
export function train(cores: readonly Core[]): TensorTrain {
  checkCores("train", cores);
  return { cores };
}

/**
 * The outer product of vectors, one for each mode.
 *
 * @example
 * toDense(rankOne([[1, 2], [1, 10]])); // 1, 10, 2, 20
 */
export function rankOne(vectors: readonly ArrayLike<number>[]): TensorTrain {
  const cores = vectors.map((vector) => core(1, vector.length, 1, Float64Array.from(vector)));
  checkCores("rankOne", cores);
  return { cores };
}

/** The train of rank 1 whose entries all equal `value`. */
export function constant(sizes: readonly number[], value: number): TensorTrain {
  checkSizes("constant", sizes);
  return { cores: sizes.map((size, k) => core(1, size, 1, new Float64Array(size).fill(k === 0 ? value : 1))) };
}

/** A random train whose entries have mean 0 and variance 1. Near its ends the sizes may allow less than `rank`. */
export function randomTrain(sizes: readonly number[], rank: number, seed = 1): TensorTrain {
  checkSizes("randomTrain", sizes);
  if (!Number.isInteger(rank) || rank < 1) {
    throw new RangeError(`randomTrain: rank must be a whole number, 1 or more, but is ${rank}.`);
  }
  const random = createRandom(seed);
  const bond = (k: number): number => Math.min(rank, product(sizes.slice(0, k)), product(sizes.slice(k)));
  const cores = sizes.map((size, k) => {
    const made = core(bond(k), size, bond(k + 1));
    const spread = Math.sqrt(3 / made.right);
    for (let at = 0; at < made.data.length; at++) made.data[at] = (2 * random() - 1) * spread;
    return made;
  });
  return { cores };
}
