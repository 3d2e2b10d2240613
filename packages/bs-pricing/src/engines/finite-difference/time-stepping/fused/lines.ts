import type { Bands } from "@fullgrid/qtt-operators";
import type { Arena } from "./blocks";

/**
 * Factors I − weight · (bands + λₐ + μᵦ) for every line (a, ·, b) of a block, and returns the function that solves with
 * it in place: the Thomas algorithm on all lines at once.
 */
export function lineSolver(
  { below, diagonal, above }: Bands<Float64Array>,
  weight: number,
  [lambdas, mus]: readonly [Float64Array, Float64Array],
  arena: Arena,
): (block: Float64Array) => Float64Array {
  const [left, size, right] = [lambdas.length, diagonal.length, mus.length];
  const inverses = arena.take(left * size * right);
  for (let a = 0, at = 0; a < left; a++) {
    for (let node = 0; node < size; node++) {
      const pivot = 1 - weight * (diagonal[node] + lambdas[a]);
      const fill = node > 0 ? weight * weight * below[node] * above[node - 1] : 0;
      for (let b = 0; b < right; b++, at++) {
        inverses[at] = 1 / (pivot - weight * mus[b] - (node > 0 ? fill * inverses[at - right] : 0));
      }
    }
  }
  return (block) => {
    for (let first = 0; first < block.length; first += size * right) {
      for (let at = first; at < first + right; at++) block[at] *= inverses[at];
      for (let node = 1; node < size; node++) {
        const factor = weight * below[node];
        for (let at = first + node * right, end = at + right; at < end; at++) {
          block[at] = (block[at] + factor * block[at - right]) * inverses[at];
        }
      }
      for (let node = size - 2; node >= 0; node--) {
        const factor = weight * above[node];
        for (let at = first + node * right, end = at + right; at < end; at++) {
          block[at] += factor * inverses[at] * block[at + right];
        }
      }
    }
    return block;
  };
}
