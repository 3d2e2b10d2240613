import { checkSameSizes } from "../checks";
import type { Core, TensorTrain } from "../types";
import { core } from "./core";
import { scaleCore } from "./scaling";
import { sizesOf } from "./shape";

/** factor · x. Only the first core changes. */
export function scale({ cores }: TensorTrain, factor: number): TensorTrain {
  return { cores: cores.map((each, k) => (k === 0 ? scaleCore(each, factor) : each)) };
}

/** x + y, exactly. The ranks add, so `round` the result, or use `roundSum`. */
export function add(x: TensorTrain, y: TensorTrain): TensorTrain {
  checkSameSizes("add", sizesOf(x), sizesOf(y));
  return addAll([x, y]);
}

/** x − y, exactly. The ranks add. */
export function subtract(x: TensorTrain, y: TensorTrain): TensorTrain {
  checkSameSizes("subtract", sizesOf(x), sizesOf(y));
  return addAll([x, scale(y, -1)]);
}

/** The exact sum of trains whose sizes agree. */
export function addAll(terms: readonly TensorTrain[]): TensorTrain {
  const last = terms[0].cores.length - 1;
  const blocksAt = (k: number): Core[] => terms.map(({ cores }) => cores[k]);
  return { cores: terms[0].cores.map((_, k) => blockDiagonal(blocksAt(k), k === 0, k === last)) };
}

/** The blocks along a diagonal. At an end of the train they share their outer rank instead. */
function blockDiagonal(blocks: readonly Core[], shareLeft: boolean, shareRight: boolean): Core {
  const left = shareLeft ? 1 : blocks.reduce((total, block) => total + block.left, 0);
  const right = shareRight ? 1 : blocks.reduce((total, block) => total + block.right, 0);
  const result = core(left, blocks[0].size, right);
  let corner = 0;
  for (const block of blocks) {
    const rows = block.left * block.size;
    for (let row = 0; row < rows; row++) {
      for (let b = 0; b < block.right; b++) result.data[corner + row * right + b] += block.data[row * block.right + b];
    }
    corner += (shareLeft ? 0 : rows * right) + (shareRight ? 0 : block.right);
  }
  return result;
}

/** The entrywise product, exactly. The ranks multiply. */
export function hadamard(x: TensorTrain, y: TensorTrain): TensorTrain {
  checkSameSizes("hadamard", sizesOf(x), sizesOf(y));
  return { cores: x.cores.map((each, k) => multiplySlices(each, y.cores[k])) };
}

/** (a, i, b) × (c, i, d) → (ac, i, bd) */
function multiplySlices(first: Core, second: Core): Core {
  const { size } = first;
  const result = core(first.left * second.left, size, first.right * second.right);
  for (let ac = 0, at = 0; ac < result.left; ac++) {
    const a = Math.floor(ac / second.left);
    const c = ac % second.left;
    for (let i = 0; i < size; i++) {
      const row = (c * size + i) * second.right;
      for (let b = 0; b < first.right; b++) {
        const factor = first.data[(a * size + i) * first.right + b];
        for (let d = 0; d < second.right; d++) result.data[at++] = factor * second.data[row + d];
      }
    }
  }
  return result;
}

/** The Kronecker (outer) product: the modes of each train in turn. */
export function kronecker(...factors: readonly TensorTrain[]): TensorTrain {
  return { cores: factors.flatMap(({ cores }) => cores) };
}
