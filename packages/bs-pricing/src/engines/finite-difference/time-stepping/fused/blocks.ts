import type { Bands } from "@fullgrid/qtt-operators";
import type { Core } from "@fullgrid/tt-core";
import { createScratch, matrix, type Matrix, multiply } from "@fullgrid/tt-core/linalg";

/** Scratch arrays, each in the next free slot. */
export interface Arena {
  readonly take: (length: number) => Float64Array;
  /** Takes back all that it has handed out. */
  readonly rewind: () => void;
}

export function createArena(): Arena {
  const scratch = createScratch();
  let next = 0;
  return { take: (length) => scratch(length, next++), rewind: () => void (next = 0) };
}

export function tall({ left, size, right, data }: Core): Matrix {
  return matrix(left * size, right, data);
}

export function zerosLike(block: Core, arena: Arena): Core {
  return { ...block, data: arena.take(block.data.length).fill(0) };
}

/** (c, a) × (a, i, b) → (c, i, b) */
export function fromLeft(factor: Matrix, { left, size, right, data }: Core, arena?: Arena): Core {
  const product = multiply(factor, matrix(left, size * right, data), { out: arena?.take(factor.rows * size * right) });
  return { left: factor.rows, size, right, data: product.data };
}

/** (a, i, b) × (c, b) → (a, i, c) */
export function fromRight(block: Core, factor: Matrix, arena?: Arena): Core {
  const out = arena?.take(block.left * block.size * factor.rows);
  return { ...block, right: factor.rows, data: multiply(tall(block), factor, { transposeB: true, out }).data };
}

/** Adds to `sum` a tridiagonal matrix times the block, along its middle index. */
export function addBanded(sum: Core, { below, diagonal, above }: Bands<Float64Array>, block: Core): Core {
  const [{ left, size, right, data }, target] = [block, sum.data];
  for (let a = 0, at = 0; a < left; a++) {
    for (let node = 0; node < size; node++) {
      const lower = below[node];
      const own = diagonal[node];
      const upper = above[node];
      // The bands are zero where they would leave the axis.
      const back = node > 0 ? right : 0;
      const ahead = node < size - 1 ? right : 0;
      for (const end = at + right; at < end; at++) {
        target[at] += lower * data[at - back] + own * data[at] + upper * data[at + ahead];
      }
    }
  }
  return sum;
}

/** Zeroes a block, in place, at the nodes that are not free. */
export function erase(block: Core, free: Float64Array): Core {
  const { left, size, right, data } = block;
  for (const node of [0, size - 1].filter((end) => free[end] === 0)) {
    for (let a = 0; a < left; a++) data.fill(0, (a * size + node) * right, (a * size + node + 1) * right);
  }
  return block;
}
