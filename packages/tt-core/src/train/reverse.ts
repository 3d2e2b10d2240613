import type { Core, TensorTrain } from "../types";

/**
 * The same tensor with its modes in the opposite order, so that a sweep from the left can stand for one from the right.
 * O(d n r²).
 *
 * @example
 * entry(reverse(x), [k, j, i]) === entry(x, [i, j, k]);
 */
export function reverse({ cores }: TensorTrain): TensorTrain {
  return { cores: cores.map(swapRanks).reverse() };
}

// (a, i, b) → (b, i, a)
function swapRanks({ left, size, right, data }: Core): Core {
  const swapped = new Float64Array(data.length);
  for (let i = 0; i < size; i++) {
    for (let a = 0; a < left; a++) {
      const row = (a * size + i) * right;
      for (let b = 0; b < right; b++) swapped[(b * size + i) * left + a] = data[row + b];
    }
  }
  return { left: right, size, right: left, data: swapped };
}
