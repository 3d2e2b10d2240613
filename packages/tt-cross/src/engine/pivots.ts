import type { TensorTrain } from "@fullgrid/tt-core";
import { identityMatrix, matrix, multiply, qr } from "@fullgrid/tt-core/linalg";
import { dominantRows, takeRows } from "../maxvol";
import { indicesOf, Path } from "../path";
import type { Settings } from "../settings";
import type { Skeleton } from "../types";

/** The pivots counted from one end of a train, by depth. Depth 0 holds the root alone. */
export type Side = readonly (readonly Path[])[];

/** The two sides between sweeps. The next sweep chooses `near` anew, against `far`. */
export interface Pivots {
  readonly near: Side;
  readonly far: Side;
}

export function firstPivots({ sizes, warmStart }: Settings): Pivots {
  const [first, last] = Path.roots(sizes.length);
  const bare = (root: Path): Side => sizes.map((_, depth) => (depth === 0 ? [root] : []));
  if (!warmStart) return { near: bare(first), far: bare(last) };
  if (!("skeleton" in warmStart)) return { near: bare(last), far: sideOfTrain(warmStart, first) };
  const { side, pivots } = warmStart.skeleton;
  const [nearRoot, farRoot] = side === "first" ? [last, first] : [first, last];
  const pathOf = (indices: readonly number[]): Path => indices.reduce((path, index) => path.extend(index), farRoot);
  return { near: bare(nearRoot), far: pivots.map((level) => level.map(pathOf)) };
}

export function skeletonOf(side: Side, sizes: readonly number[]): Skeleton {
  return { sizes, side: side[0][0].step === 1 ? "first" : "last", pivots: side.map((level) => level.map(indicesOf)) };
}

/** The paths that rows of a block stand for. */
export function pathsOfRows(rows: readonly number[], parents: readonly Path[], size: number): Path[] {
  return rows.map((row) => parents[Math.floor(row / size)].extend(row % size));
}

/** Nested maxvol pivots of a train. */
function sideOfTrain({ cores }: TensorTrain, root: Path): Side {
  const side = [[root]];
  let carried = identityMatrix(1);
  for (const { left, size, right, data } of cores.slice(0, -1)) {
    // (p, a) × (a, i, b) → (p i, b)
    const unfolding = matrix(carried.rows * size, right, multiply(carried, matrix(left, size * right, data)).data);
    const { rows } = dominantRows(qr(unfolding).q);
    side.push(pathsOfRows(rows, side[side.length - 1], size));
    carried = takeRows(unfolding, rows);
  }
  return side;
}
