import { evaluate } from "@fullgrid/tt-core";
import { interpolate } from "../engine/interpolate";
import { largestAt } from "../maxvol";
import type { Settings } from "../settings";
import { BlackBoxSource } from "../sources/black-box";
import { NonFiniteValueError, type Meter } from "../sources/meter";
import type { Task } from "../task";
import type { CrossResult, Skeleton } from "../types";
import type { Axis } from "./axis";
import type { AsyncBoxFunction } from "./types";

/** The cross of a real function's values at the nodes of a grid. */
export function* crossOnGrid(
  f: AsyncBoxFunction,
  axes: readonly Axis[],
  { meter, settings, batchSize }: { meter: Meter; settings: Settings; batchSize: number },
): Task<CrossResult> {
  const source = new BlackBoxSource((indices, count) => f(coordinatesOf(indices, axes), count), settings.sizes, meter, {
    batchSize,
  });
  try {
    return yield* interpolate({ source, meter, settings });
  } catch (error) {
    if (!(error instanceof NonFiniteValueError)) throw error;
    throw new NonFiniteValueError(error.value, Array.from(coordinatesOf(error.at, axes)), "point");
  }
}

/** The same pivots, numbered as on axes that have since been refined. */
export function refinedSkeleton({ sizes, side, pivots }: Skeleton, axes: readonly Axis[]): Skeleton {
  const renumber = (index: number, depth: number): number => {
    const mode = side === "first" ? depth : sizes.length - 1 - depth;
    return ((index + 1) * (axes[mode].size + 1)) / (sizes[mode] + 1) - 1;
  };
  return {
    sizes: axes.map(({ size }) => size),
    side,
    pivots: pivots.map((level) => level.map((indices) => indices.map(renumber))),
  };
}

/** The largest entry of each fibre on which the train rests. These lie on its features, however narrow. */
export function summits({ train, skeleton: { sizes, side, pivots } }: CrossResult): number[][] {
  const size = sizes[side === "first" ? sizes.length - 1 : 0];
  return pivots[sizes.length - 1].map((path) => {
    const fibre = Array.from({ length: size }, (_, at) => (side === "first" ? [...path, at] : [...path, at].reverse()));
    return fibre[largestAt(evaluate(train, Int32Array.from(fibre.flat())), 0, size)];
  });
}

function coordinatesOf(indices: ArrayLike<number>, axes: readonly Axis[]): Float64Array {
  const coordinates = new Float64Array(indices.length);
  for (let start = 0; start < indices.length; start += axes.length) {
    for (let mode = 0; mode < axes.length; mode++) coordinates[start + mode] = axes[mode].nodes[indices[start + mode]];
  }
  return coordinates;
}
