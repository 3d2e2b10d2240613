import {
  addOperators,
  identityOperator,
  kroneckerOperators,
  rankOne,
  roundOperator,
  scaleOperator,
  type TrainOperator,
} from "@fullgrid/tt-core";
import { type Bands, LOSSLESS, tridiagonal } from "./banded";
import { asOperator } from "./chain";
import { checkIndex } from "./checks";
import { digitsOf, type DyadicGrid } from "./grid";

/**
 * What a difference takes for the missing neighbour of an end node. All three are of second order.
 * - `dirichlet`: zero, so the boundary lies one step beyond the node.
 * - `neumann`: its other neighbour, so the slope at the node is zero.
 * - `one-sided`: the cubic through the four nearest nodes, for differentiating data that obey no condition.
 */
export type End = "dirichlet" | "neumann" | "one-sided";

/** One rule for both ends, a rule for each, or `periodic`. */
export type Ends = End | "periodic" | { readonly lower: End; readonly upper: End };

/** The missing neighbour as a combination of the nodes, counted inward from the end. */
const GHOSTS: Record<End, readonly number[]> = { dirichlet: [], neumann: [0, 1], "one-sided": [4, -6, 4, -1] };

/** The central first difference. Rank 3, and 1 or 2 more for each Neumann or one-sided end. */
export function firstDerivative(grid: DyadicGrid, ends: Ends = "dirichlet"): TrainOperator {
  const half = 0.5 / grid.step;
  return difference(grid.bits, { below: -half, diagonal: 0, above: half }, ends);
}

/**
 * The central second difference. Rank 3, and 1 or 2 more for each Neumann or one-sided end.
 *
 * @example
 * const curvature = apply(secondDerivative(grid, "one-sided"), sine(grid));
 */
export function secondDerivative(grid: DyadicGrid, ends: Ends = "dirichlet"): TrainOperator {
  const unit = 1 / grid.step ** 2;
  return difference(grid.bits, { below: unit, diagonal: -2 * unit, above: unit }, ends);
}

/** ∂²/∂xᵢ∂xⱼ on several grids in serial order. If the two axes are one, it is that axis's second derivative. */
export function mixedDerivative(
  grids: readonly DyadicGrid[],
  i: number,
  j: number,
  ends: Ends = "dirichlet",
): TrainOperator {
  for (const axis of [i, j]) checkIndex("axis", axis, grids.length - 1);
  const factors = grids.map((grid, axis) => {
    if (axis !== i && axis !== j) return identityOperator(new Array<number>(grid.bits).fill(2));
    return i === j ? secondDerivative(grid, ends) : firstDerivative(grid, ends);
  });
  return kroneckerOperators(...factors);
}

function difference(bits: number, bands: Bands, ends: Ends): TrainOperator {
  if (ends === "periodic") return tridiagonal(bits, bands, { periodic: true });
  const { lower, upper } = typeof ends === "string" ? { lower: ends, upper: ends } : ends;
  const last = 2 ** bits - 1;
  const corners = [
    ...ghostOf(lower, bits).map((weight, k) => singleEntry(bits, 0, k, weight * bands.below)),
    ...ghostOf(upper, bits).map((weight, k) => singleEntry(bits, last, last - k, weight * bands.above)),
  ];
  if (corners.length === 0) return tridiagonal(bits, bands);
  // The corners are rounded alone: on a fine grid their norm is lost beside that of the bands.
  return addOperators(tridiagonal(bits, bands), roundOperator(addOperators(...corners), LOSSLESS));
}

function ghostOf(end: End, bits: number): readonly number[] {
  if (!Object.hasOwn(GHOSTS, end)) throw new RangeError(`An end is "${end}". Use ${Object.keys(GHOSTS).join(", ")}.`);
  if (GHOSTS[end].length > 2 ** bits) throw new RangeError(`A ${end} end needs a grid of at least 2 bits.`);
  return GHOSTS[end];
}

function singleEntry(bits: number, row: number, column: number, value: number): TrainOperator {
  const columnDigits = digitsOf(column, bits);
  const blocks = digitsOf(row, bits).map((digit, k) => new Float64Array(4).with(2 * digit + columnDigits[k], 1));
  return scaleOperator(asOperator(rankOne(blocks)), value);
}
