// Entries at which a train that fits its random sample may still be wrong. A fault at a jump or a kink covers too few
// entries for chance to find it and has no tail to climb, but it lies close to the pivots or to earlier faults.
import { type Path, writePath } from "../path";
import { pointAt } from "../sources/source";
import type { Pivots } from "./pivots";
import { joinPoints, randomPoints } from "./sample";

type Random = () => number;

const below = (count: number, random: Random): number => Math.floor(random() * count);

/** Random entries that differ from the pivots in two adjacent modes: all that a two-site cross would look at. */
export function besidePivots(
  { near, far }: Pivots,
  sizes: readonly number[],
  count: number,
  random: Random,
): Int32Array {
  const modes = sizes.length;
  const points = randomPoints(sizes, count, random);
  for (let place = 0; place < count; place++) {
    const depth = place % (modes - 1);
    for (const paths of [near[depth], far[modes - 2 - depth]]) {
      if (paths.length > 0) writePath(paths[below(paths.length, random)], points, place * modes);
    }
  }
  return points;
}

/**
 * For each path, the last entry of its first part and the first entry of its last part. In a quantized function these
 * are the two sides of a jump that the train has there, so one of them is wrong if the jump is misplaced.
 */
export function seamsOf(paths: readonly Path[], sizes: readonly number[]): Int32Array {
  const corners = [new Int32Array(sizes.length), Int32Array.from(sizes, (size) => size - 1)];
  const points = new Int32Array(2 * paths.length * sizes.length);
  for (let place = 0; place < 2 * paths.length; place++) {
    const [path, offset] = [paths[place >> 1], place * sizes.length];
    points.set(corners[place % 2], offset);
    points[offset + path.nextMode] = corners[1 - (place % 2)][path.nextMode];
    writePath(path, points, offset);
  }
  return points;
}

/** A random entry on each path. */
export function entriesOn(paths: readonly Path[], sizes: readonly number[], random: Random): Int32Array {
  const points = randomPoints(sizes, paths.length, random);
  paths.forEach((path, place) => writePath(path, points, place * sizes.length));
  return points;
}

type Mutation = (point: Int32Array, sizes: readonly number[], random: Random) => void;

/** Moves a mode anywhere. */
const redraw: Mutation = (point, sizes, random) => {
  const mode = below(sizes.length, random);
  point[mode] = below(sizes[mode], random);
};

/** Follows an edge that runs askew to the modes. */
const nudge: Mutation = (point, sizes, random) => {
  const [share, upward] = [Math.min(1, 4 / sizes.length), below(3, random) / 2];
  sizes.forEach((size, mode) => {
    if (random() < share) point[mode] = Math.min(size - 1, Math.max(0, point[mode] + (random() < upward ? 1 : -1)));
  });
};

/** Finds the twin of a feature, in a function with some symmetry. */
const swap: Mutation = (point, sizes, random) => {
  const [a, b] = [below(sizes.length, random), below(sizes.length, random)];
  if (sizes[a] === sizes[b]) [point[a], point[b]] = [point[b], point[a]];
};

/** Goes to the end of a dyadic interval, in one variable of a quantized function. */
const flatten: Mutation = (point, sizes, random) => {
  const [a, b, end] = [below(sizes.length, random), below(sizes.length, random), below(2, random)];
  for (let mode = Math.min(a, b); mode <= Math.max(a, b); mode++) point[mode] = end * (sizes[mode] - 1);
};

/**
 * Goes to the first entry beyond a dyadic interval, in one variable of a quantized function. The tail of a peak that
 * reaches there shares no leading digits with the peak. The digits may run either way, and be interleaved with others.
 */
const carry: Mutation = (point, sizes, random) => {
  const [leading, last] = [below(sizes.length, random), below(sizes.length, random)];
  const stride = (last < leading ? -1 : 1) * (random() < 0.5 ? 1 : 2 + below(3, random));
  const upward = point[leading] <= below(sizes[leading] - 1, random);
  point[leading] = upward ? Math.min(sizes[leading] - 1, point[leading] + 1) : point[leading] - 1;
  for (let mode = leading + stride; (last - mode) * stride >= 0; mode += stride) {
    point[mode] = upward ? 0 : sizes[mode] - 1;
  }
};

const MUTATIONS = [redraw, nudge, swap, flatten, carry];

/** Entries a few small changes away from some parents. */
export function mutants(parents: Int32Array, sizes: readonly number[], count: number, random: Random): Int32Array {
  const mutant = (): Int32Array => {
    const point = pointAt(parents, below(parents.length / sizes.length, random), sizes.length);
    do MUTATIONS[below(MUTATIONS.length, random)](point, sizes, random);
    while (random() < 0.5);
    return point;
  };
  return joinPoints(Array.from({ length: count }, mutant));
}
