// The factorizations work on column-major matrices inside the workspace. A row-major matrix is its own transpose there.
import type { Address } from "./kernels";
import { checkMatrix, type Matrix } from "./matrix";
import type { Workspace } from "./workspace";

/** A column-major matrix in the workspace. */
export interface Block {
  readonly rows: number;
  readonly cols: number;
  readonly address: Address;
}

/** The `action` of the GEMM kernel that overwrites its target, and the one that adds to it. */
export const ASSIGN = 0;
export const ADD = 1;

export function newBlock(space: Workspace, rows: number, cols: number): Block {
  return { rows, cols, address: space.allocate(rows * cols) };
}

export function transposeBlock(space: Workspace, { rows, cols, address }: Block): Block {
  return { rows: cols, cols: rows, address: space.transposed(cols, rows, address) };
}

export function multiplyBlocks(space: Workspace, a: Block, b: Block): Block {
  const c = newBlock(space, a.rows, b.cols);
  space.kernels.gemm(b.cols, a.rows, a.cols, ASSIGN, b.address, b.rows, 1, a.address, a.rows, 1, c.address, a.rows);
  return c;
}

export function scaleBlock(space: Workspace, { rows, cols, address }: Block, factor: number): void {
  if (factor !== 1) space.kernels.scale(rows * cols, factor, address);
}

/** Copies in Aᵀ, and finds its largest magnitude. @throws RangeError if an entry is not finite. */
export function loadTransposed(space: Workspace, caller: string, a: Matrix): { block: Block; largest: number } {
  checkMatrix(caller, a);
  const address = space.put(a.data);
  const largest = space.kernels.largestMagnitude(a.data.length, address);
  if (Number.isNaN(largest)) {
    const at = a.data.findIndex((value) => !Number.isFinite(value));
    const place = `(${Math.floor(at / a.cols)}, ${at % a.cols})`;
    throw new RangeError(`${caller}: entry ${place} of the ${a.rows} × ${a.cols} matrix is ${a.data[at]}.`);
  }
  return { block: { rows: a.cols, cols: a.rows, address }, largest };
}

/** Copies in Aᵀ / unit, where the unit is a power of two that keeps sums of squares from overflow and underflow. */
export function loadScaledTranspose(space: Workspace, caller: string, a: Matrix): { block: Block; unit: number } {
  const { block, largest } = loadTransposed(space, caller, a);
  if (largest === 0 || (largest > 1e-20 && largest < 1e20)) return { block, unit: 1 };
  const unit = 2 ** Math.max(-1020, Math.min(1020, Math.round(Math.log2(largest))));
  scaleBlock(space, block, 1 / unit);
  return { block, unit };
}

export function takeTransposed(space: Workspace, { rows, cols, address }: Block): Matrix {
  return { rows: cols, cols: rows, data: space.take(address, rows * cols) };
}

export function takeBlock(space: Workspace, block: Block): Matrix {
  return takeTransposed(space, transposeBlock(space, block));
}
