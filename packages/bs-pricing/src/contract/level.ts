import { accumulate, affine, dot } from "../numerics/vectors";
import type { Cell, PointFunction } from "./event";
import { extremeOf } from "./extreme";
import { type Limit, shareWithin } from "./indicator";
import type { Level } from "./outline";
import { reachOf, stepUp, widthAlong } from "./smoothing";

/** A level within this share of a bound is on it. Roundoff must not decide whether 55 is below 55% of 100. */
const ON_BOUND = 1e-13;

/** The greatest number that counts as below a bound. */
export function justBelow(bound: number): number {
  return bound - ON_BOUND * Math.abs(bound);
}

/** W at each point, with its kinks averaged over the cell. */
export function levelOn({ kind, scales }: Level, cell: Cell): PointFunction {
  if (kind !== "sum") return extremeOf(kind, scales, cell);
  return ({ count, spots }, out) => {
    out.fill(0, 0, count);
    scales.forEach((scale, asset) => accumulate(out, scale, spots[asset], count));
  };
}

/**
 * The share of each point's cell in which W is at or above a bound: exactly 0 or 1 for an empty cell. Any other cell
 * needs a bound above zero and no negative scale, and a sum's change across it is measured at the `typical` spots.
 */
export function shareFrom(level: Level, bound: number, cell: Cell, typical: readonly number[]): PointFunction {
  const { kind, scales } = level;
  if (kind === "sum") {
    const width = widthAlong(cell, (asset) => (scales[asset] * typical[asset]) / dot(scales, typical));
    return sumFrom(level, justBelow(bound), width);
  }
  const side = kind === "min" ? "above" : "below";
  const limits = scales.flatMap((scale, asset): Limit[] =>
    scale > 0 ? [{ asset, side, level: justBelow(bound) / scale }] : [],
  );
  if (kind === "min") return shareWithin(limits, 1, cell);
  const allBelow = shareWithin(limits, 0, cell);
  return (points, out) => {
    allBelow(points, out);
    affine(out, -1, out, 1, points.count);
  };
}

function sumFrom(level: Level, bound: number, width: number): PointFunction {
  const [sum, low, high] = [levelOn(level, []), bound / reachOf(width), bound * reachOf(width)];
  return (points, out) => {
    sum(points, out);
    for (let point = 0; point < points.count; point++) {
      const value = out[point];
      out[point] = value >= high ? 1 : value <= low ? 0 : stepUp(Math.log(value / bound), width);
    }
  };
}
