import { leadingBasis, type Matrix, multiply } from "@fullgrid/tt-core/linalg";
import { view } from "../local/factor";
import { localResidual, type LocalSystem } from "../local/solve-local";
import { length } from "../local/vectors";
import { leadingColumns } from "./cores";

/** A block as `basis · carry`, where `basis` has orthonormal columns. */
export interface Split {
  readonly basis: Matrix;
  readonly carry: Matrix;
}

/** The lowest rank, up to `maxRank`, that drops at most `share` of the block's norm. */
export function splitByNorm(block: Matrix, share: number, maxRank: number): Split {
  const { basis } = leadingBasis(block, { tolerance: share, maxRank });
  return { basis, carry: multiply(basis, block, { transposeA: true }) };
}

/** The lowest rank, up to `maxRank`, that leaves the norm of the local residual within `allowed`. */
export function splitByResidual(block: Matrix, system: LocalSystem, allowed: number, maxRank: number): Split {
  const widest = splitByNorm(block, Number.EPSILON, maxRank);
  const keep = (rank: number): Split => ({
    basis: leadingColumns(widest.basis, rank),
    carry: view(rank, block.cols, widest.carry.data.slice(0, rank * block.cols)),
  });
  const suffices = (rank: number): boolean => {
    const { basis, carry } = keep(rank);
    return length(localResidual(system, multiply(basis, carry).data)) <= allowed;
  };
  return keep(lowestRank(widest.basis.cols, suffices));
}

/** Gallops down from the top, where the answer usually is, and then bisects. */
function lowestRank(most: number, suffices: (rank: number) => boolean): number {
  let [low, high] = [1, most];
  for (let stride = 1; low < high; stride *= 2) {
    const trial = Math.max(high - stride, (low + high) >> 1);
    if (suffices(trial)) high = trial;
    else low = trial + 1;
  }
  return low;
}
