import { createScratch } from "@fullgrid/tt-core/linalg";
import type { Kink } from "../../contract/contract";
import { extremeOf } from "../../contract/extreme";
import { accumulate, affine } from "../../numerics/vectors";
import { growthOf, type Payoff } from "./payoff";

type Kind = "min" | "max";

/** A call or a put on the least or the greatest of wᵢSᵢ, for non-negative weights and strike. */
export function extreme(kind: Kind, weights: readonly number[], type: "call" | "put", strike: number): Payoff {
  const sign = type === "call" ? 1 : -1;
  const convex = (kind === "max") === (type === "call");
  const ridged = !convex && weights.filter((weight) => weight > 0).length > 1;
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
      ridged: () => ridged,
      ridges: ridged ? { scales: weights, sign, strike } : undefined,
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
