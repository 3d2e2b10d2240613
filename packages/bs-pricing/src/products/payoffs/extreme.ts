import { createScratch } from "@fullgrid/tt-core/linalg";
import type { Cell, Kink, PointFunction } from "../../contract/contract";
import { excess, widthAlong } from "../../contract/smoothing";
import { accumulate, affine, lower, raise } from "../../numerics/vectors";
import { growthOf, type Payoff } from "./payoff";

type Kind = "min" | "max";

/** A call or a put on the least or the greatest of wᵢSᵢ, for non-negative weights and strike. */
export function extreme(kind: Kind, weights: readonly number[], type: "call" | "put", strike: number): Payoff {
  const sign = type === "call" ? 1 : -1;
  const convex = (kind === "max") === (type === "call");
  const spare = createScratch();
  return {
    exerciseValue(cell) {
      const level = extremeOf(kind, weights, cell);
      return (points, out) => {
        level(points, out);
        affine(out, sign, out, -sign * strike, points.count);
      };
    },
    // The strike is one more rival, as in (K − min S)⁺ = K − min(K, S) and (min S − K)⁺ = min S − min(K, S). Averaging
    // its kink apart would blur a riskless asset's value too.
    settlement(cell) {
      const [withStrike, level] = [extremeOf(kind, weights, cell, strike), extremeOf(kind, weights, cell)];
      return (points, out) => {
        const other = spare(points.count);
        withStrike(points, out);
        if (convex) other.fill(strike, 0, points.count);
        else level(points, other);
        accumulate(out, -1, other, points.count);
        if (kind === "min") affine(out, -1, out, 0, points.count);
      };
    },
    shape: {
      kinks: [...crossingsOf(weights), ...weights.map((weight, asset) => ({ asset, ratio: strike / weight }))],
      uses: weights.map((weight) => weight !== 0),
      growth: type === "call" ? weights.map((weight, asset) => growthOf(asset, weight, weights.length)) : [],
      ridged: () => weights.length > 1 && !convex,
      nonnegative: true,
    },
  };
}

/** Where one weighted spot overtakes another. */
export function crossingsOf(weights: readonly number[]): Kink[] {
  return weights.flatMap((weight, asset) =>
    weights.slice(0, asset).map((rival, other) => ({ asset, other, ratio: rival / weight })),
  );
}

/** The least or the greatest of wᵢSᵢ and of `bound`, if given, with its kinks averaged over the cell. */
export function extremeOf(kind: Kind, weights: readonly number[], cell: Cell, bound?: number): PointFunction {
  const sign = kind === "max" ? 1 : -1;
  const fixed = weights.length;
  const widthOf = (i: number, j: number): number =>
    widthAlong(cell, (asset) => Number(asset === i) - Number(asset === j));
  const widths = weights.map((_, i) => Float64Array.from({ length: fixed + 1 }, (_, j) => widthOf(i, j)));
  // The steadiest meet first: their sharp kinks must be in place before a wide one is laid over them.
  const order = [...weights.keys()].sort((i, j) => widths[i][fixed] - widths[j][fixed]);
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
