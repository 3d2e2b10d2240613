import type { Matrix } from "../linalg/matrix";
import { multiply } from "../linalg/multiply";
import type { Core } from "../types";

export function core(
  left: number,
  size: number,
  right: number,
  data: Float64Array = new Float64Array(left * size * right),
): Core {
  return { left, size, right, data };
}

/** The unfolding (left · size) × right. It shares the core's data. */
export function tall({ left, size, right, data }: Core): Matrix {
  return { rows: left * size, cols: right, data };
}

/** The unfolding left × (size · right). It shares the core's data. */
export function wide({ left, size, right, data }: Core): Matrix {
  return { rows: left, cols: size * right, data };
}

/** (a, i, b) × (b, j, c) → (a, ij, c) */
export function merge(first: Core, second: Core): Core {
  return core(first.left, first.size * second.size, second.right, multiply(tall(first), wide(second)).data);
}

/** (c, a) × (a, i, b) → (c, i, b) */
export function multiplyLeft(factor: Matrix, target: Core, out?: Float64Array): Core {
  return core(factor.rows, target.size, target.right, multiply(factor, wide(target), { out }).data);
}

/** (a, i, b) × (b, c) → (a, i, c) */
export function multiplyRight(target: Core, factor: Matrix, out?: Float64Array): Core {
  return core(target.left, target.size, factor.cols, multiply(tall(target), factor, { out }).data);
}

export function product(factors: readonly number[]): number {
  return factors.reduce((result, factor) => result * factor, 1);
}
