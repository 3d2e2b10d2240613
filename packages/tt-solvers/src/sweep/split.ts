import { type Matrix, multiply, svd } from "@fullgrid/tt-core/linalg";
import { view } from "../local/factor";
import { localResidual, type LocalSystem } from "../local/solve-local";
import { length, rescale } from "../local/vectors";
import { leadingColumns } from "./cores";

/** A block as `basis · carry`, where `basis` has orthonormal columns. */
export interface Split {
  readonly basis: Matrix;
  readonly carry: Matrix;
}

/** The lowest rank, up to `maxRank`, that drops at most `share` of the block's norm. */
export function splitByNorm(block: Matrix, share: number, maxRank: number): Split {
  const { values, keep } = decompose(block);
  const allowed = share * length(values);
  return keep(lowestRank(Math.min(values.length, maxRank), (rank) => length(values.subarray(rank)) <= allowed));
}

/** The lowest rank, up to `maxRank`, that leaves the norm of the local residual within `allowed`. */
export function splitByResidual(block: Matrix, system: LocalSystem, allowed: number, maxRank: number): Split {
  const { values, keep } = decompose(block);
  const suffices = (rank: number): boolean => {
    const { basis, carry } = keep(rank);
    return length(localResidual(system, multiply(basis, carry).data)) <= allowed;
  };
  const significant = values.filter((value) => value > Number.EPSILON * values[0]).length;
  return keep(lowestRank(Math.min(significant, maxRank), suffices));
}

function decompose(block: Matrix): { values: Float64Array; keep: (rank: number) => Split } {
  const { u, values, vt } = svd(block);
  values.forEach((value, row) => rescale(vt.data.subarray(row * vt.cols, (row + 1) * vt.cols), value));
  return {
    values,
    keep: (rank) => ({ basis: leadingColumns(u, rank), carry: view(rank, vt.cols, vt.data.slice(0, rank * vt.cols)) }),
  };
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
