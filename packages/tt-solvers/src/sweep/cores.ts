import type { Core } from "@fullgrid/tt-core";
import { type Matrix, multiply } from "@fullgrid/tt-core/linalg";
import { view } from "../local/factor";

/** The core as an (a i) × b matrix. */
export function tall({ left, size, right, data }: Core): Matrix {
  return view(left * size, right, data);
}

/** The core whose `tall` form is the matrix. */
export function fromTall({ rows, cols, data }: Matrix, size: number): Core {
  return { left: rows / size, size, right: cols, data };
}

// (c, a) × (a, i, b) → (c, i, b)
export function absorb(carry: Matrix, core: Core): Core {
  const { data } = multiply(carry, view(core.left, core.size * core.right, core.data));
  return { ...core, left: carry.rows, data };
}

/** The entries of neighbouring cores, contracted. */
export function blockOf(cores: readonly Core[]): Float64Array {
  return cores.reduce((block, core) => absorb(tall(block), core)).data;
}

export function isLeftOrthogonal(cores: readonly Core[]): boolean {
  return cores.slice(0, -1).every((core) => {
    const gram = multiply(tall(core), tall(core), { transposeA: true }).data;
    return gram.every((value, at) => Math.abs(value - (at % (core.right + 1) === 0 ? 1 : 0)) < 1e-13);
  });
}

export function leadingColumns({ rows, cols, data }: Matrix, count: number): Matrix {
  const kept = new Float64Array(rows * count);
  for (let i = 0; i < rows; i++) kept.set(data.subarray(i * cols, i * cols + count), i * count);
  return view(rows, count, kept);
}

export function sideBySide(a: Matrix, b: Matrix): Matrix {
  const cols = a.cols + b.cols;
  const joined = new Float64Array(a.rows * cols);
  for (let i = 0; i < a.rows; i++) {
    joined.set(a.data.subarray(i * a.cols, (i + 1) * a.cols), i * cols);
    joined.set(b.data.subarray(i * b.cols, (i + 1) * b.cols), i * cols + a.cols);
  }
  return view(a.rows, cols, joined);
}
