import { createScratch } from "@fullgrid/tt-core/linalg";
import { affine, lower, raise } from "../numerics/vectors";
import type { Cell, PointFunction } from "./event";
import { excess, widthBetween } from "./smoothing";

/** The least or the greatest of wᵢSᵢ and of `bound`, if given, with its kinks averaged over the cell. */
export function extremeOf(kind: "min" | "max", weights: readonly number[], cell: Cell, bound?: number): PointFunction {
  const sign = kind === "max" ? 1 : -1;
  const fixed = weights.length;
  const widths = weights.map((_, i) => Float64Array.from({ length: fixed + 1 }, (_, j) => widthBetween(cell, i, j)));
  // The steadiest meet first: their sharp kinks must be in place before a wide one is laid over them.
  const order = [...weights.keys()]
    .filter((asset) => weights[asset] > 0)
    .sort((i, j) => widths[i][fixed] - widths[j][fixed]);
  const [first, ...rest] = bound === undefined ? order : [fixed, ...order];
  const leaders = createScratch();
  const contest = kind === "max" ? raise : lower;
  return ({ count, spots }, out) => {
    const leader = leaders(count).fill(first, 0, cell.length > 0 ? count : 0);
    if (bound === undefined) affine(out, weights[first], spots[first], 0, count);
    else out.fill(bound, 0, count);
    for (const asset of rest) {
      if (cell.length === 0) contest(out, weights[asset], spots[asset], count);
      else blurredContest(sign, weights[asset], spots[asset], count, out, { asset, leader, widths: widths[asset] });
    }
  };
}

interface Contender {
  readonly asset: number;
  /** Who leads at each point so far. */
  readonly leader: Float64Array;
  /** The width of the kink against each possible leader. */
  readonly widths: Float64Array;
}

function blurredContest(
  sign: number,
  weight: number,
  column: Float64Array,
  count: number,
  best: Float64Array,
  { asset, leader, widths }: Contender,
): void {
  for (let point = 0; point < count; point++) {
    const leading = best[point];
    const rival = weight * column[point];
    best[point] = (sign > 0 ? leading : rival) + sign * excess(rival, leading, widths[leader[point] | 0]);
    if (sign * (rival - leading) > 0) leader[point] = asset;
  }
}
