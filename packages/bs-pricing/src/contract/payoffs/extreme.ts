import type { Cell, PointFunction } from "../contract";
import { scratch } from "../scratch";
import { excess, widthAlong } from "../smoothing";
import { growthOf, type Level } from "./payoff";

/** The least or the greatest of wᵢSᵢ, for non-negative weights, with its kinks averaged over the cell. */
export function extremeOf(kind: "min" | "max", weights: readonly number[], cell: Cell): PointFunction {
  const sign = kind === "max" ? 1 : -1;
  const widths = weights.map((_, i) =>
    Float64Array.from(weights, (_, j) => widthAlong(cell, (asset) => Number(asset === i) - Number(asset === j))),
  );
  const leaders = scratch();
  return ({ count, spots }, out) => {
    const leader = leaders(count).fill(0, 0, count);
    for (let point = 0; point < count; point++) out[point] = weights[0] * spots[0][point];
    for (let asset = 1; asset < weights.length; asset++) {
      const [weight, column, widthAgainst] = [weights[asset], spots[asset], widths[asset]];
      if (cell.length === 0) {
        if (kind === "max")
          for (let point = 0; point < count; point++) out[point] = Math.max(out[point], weight * column[point]);
        else for (let point = 0; point < count; point++) out[point] = Math.min(out[point], weight * column[point]);
        continue;
      }
      for (let point = 0; point < count; point++) {
        const [best, rival] = [out[point], weight * column[point]];
        out[point] = (sign > 0 ? best : rival) + sign * excess(rival, best, widthAgainst[leader[point] | 0]);
        if (sign * (rival - best) > 0) leader[point] = asset;
      }
    }
  };
}

/** The least or the greatest of wᵢSᵢ, less the strike. */
export function extreme(kind: "min" | "max", weights: readonly number[], strike: number): Level {
  return {
    legs(cell) {
      const level = extremeOf(kind, weights, cell);
      return (points, long, short) => {
        level(points, long);
        short.fill(strike, 0, points.count);
      };
    },
    width: (cell) => Math.max(...weights.map((_, i) => widthAlong(cell, (asset) => Number(asset === i)))),
    shape: (type) => ({
      uses: weights.map((weight) => weight !== 0),
      growth: type === "call" ? weights.map((weight, asset) => growthOf(asset, weight, weights.length)) : [],
      ridged: weights.length > 1 && (kind === "min") === (type === "call"),
    }),
  };
}
