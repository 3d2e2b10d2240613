import type { Cell, PointFunction } from "./event";
import { reachOf, stepUp, widthAlong } from "./smoothing";

/** A level that one asset must stay above or below. */
export interface Limit {
  readonly asset: number;
  readonly side: "above" | "below";
  readonly level: number;
}

/**
 * The share of each point's cell in which every limit is kept: exactly 0 or 1 for an empty cell.
 * `onLevel` is what a spot exactly on its level counts as.
 */
export function shareWithin(limits: readonly Limit[], onLevel: 0 | 1, cell: Cell): PointFunction {
  const tests = tightest(limits).map((limit) => ({
    ...limit,
    width: widthAlong(cell, (asset) => (asset === limit.asset ? 1 : 0)),
  }));
  return ({ count, spots }, out) => {
    out.fill(1, 0, count);
    for (const { asset, side, level, width } of tests) {
      const [column, sign] = [spots[asset], side === "above" ? 1 : -1];
      const [low, high] = [level / reachOf(width), level * reachOf(width)];
      for (let point = 0; point < count; point++) {
        const spot = column[point];
        if (spot < low || spot > high) out[point] *= sign * (spot - level) > 0 ? 1 : 0;
        else out[point] *= width > 0 ? stepUp(sign * Math.log(spot / level), width) : onLevel;
      }
    }
  };
}

/** One limit per asset and side: the product of two averaged steps in one cell is not the average of their product. */
function tightest(limits: readonly Limit[]): Limit[] {
  const kept = new Map<string, Limit>();
  for (const limit of limits) {
    const key = `${limit.asset} ${limit.side}`;
    const other = kept.get(key);
    if (!other || limit.level > other.level === (limit.side === "above")) kept.set(key, limit);
  }
  return [...kept.values()];
}
