// QR inside the workspace: the steps that the public factorizations are put together from.
import { newBlock, type Block } from "./block";
import type { Address } from "./kernels";
import type { Workspace } from "./workspace";

/** A = Q·R, with Q still held as reflectors over A. */
export interface Reflected {
  readonly r: Block;
  /** Overwrites the reflectors, so call it once at most. */
  formQ(): Block;
}

export interface Pivoted extends Reflected {
  /** The columns in the order chosen, as doubles. R has its columns back in A's order. */
  readonly order: Address;
  /** The Frobenius norm of A − Q·R. */
  readonly remainder: number;
}

function reflected(space: Workspace, a: Block, rank: number, tau: Address, order: Address): Reflected {
  const r = newBlock(space, rank, a.cols);
  space.kernels.extractR(rank, a.cols, a.address, a.rows, order, r.address);
  const formQ = (): Block => {
    space.kernels.formQ(a.rows, rank, a.address, a.rows, tau);
    return { rows: a.rows, cols: rank, address: a.address };
  };
  return { r, formQ };
}

export function reflect(space: Workspace, a: Block): Reflected {
  const tau = space.allocate(a.cols);
  space.kernels.factorQr(a.rows, a.cols, a.address, a.rows, tau);
  return reflected(space, a, Math.min(a.rows, a.cols), tau, 0);
}

export function reflectPivoted(space: Workspace, a: Block, tolerance: number, maxRank = Infinity): Pivoted {
  const { rows, cols, address } = a;
  const tau = space.allocate(cols);
  const order = space.allocate(cols);
  const work = space.allocate(2 * cols + 1);
  const limit = Math.min(rows, cols, maxRank);
  const rank = space.kernels.factorPivotedQr(rows, cols, address, rows, tau, order, tolerance, limit, work);
  const { r, formQ } = reflected(space, a, rank, tau, order);
  return { r, formQ, order, remainder: space.heap[work / 8] };
}
