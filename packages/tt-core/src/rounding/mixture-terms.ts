import { ASSIGN } from "../linalg/block";
import type { Address } from "../linalg/kernels";
import type { Workspace } from "../linalg/workspace";
import type { Mixture } from "./mixture";

/** One mixture's cores at one mode, with the weights in them, as [term][node][left][right]. */
export interface Terms {
  readonly address: Address;
  /** The train's own core, as [node][left][right]. */
  readonly slices: Address;
  readonly count: number;
  readonly left: number;
  readonly right: number;
}

export function termsAt(space: Workspace, mixture: Mixture, mode: number, weights: ArrayLike<number>): Terms {
  const { left, size, right, data } = mixture.train.cores[mode];
  const [stack, count, slice, rows] = [
    mixture.matrices?.[mode],
    mixture.coefficients.length,
    left * right,
    weights.length,
  ];
  const [given, slices] = [space.put(data), space.allocate(data.length)];
  const bands = stack ? space.put(stack.data) : space.put(new Float64Array(count * rows).fill(1));
  const address = space.allocate(count * rows * slice);
  const { kernels } = space;
  kernels.putNodesFirst(left, size, right, given, slices);
  for (let row = 0, band = bands; row < rows; row++) {
    const width = stack ? stack.widths[row] : 1;
    const [source, target] = [slices + 8 * slice * (stack ? stack.firsts[row] : row), address + 8 * row * slice];
    kernels.scale(count * width, weights[row], band);
    kernels.gemm(count, slice, width, ASSIGN, band, width, 1, source, slice, 1, target, rows * slice);
    band += 8 * count * width;
  }
  return { address, slices, count, left, right };
}
