import { rankOne, type TensorTrain } from "@fullgrid/tt-core";
import { chain, type Link } from "./chain";
import { checkCount, checkFinite } from "./checks";
import { type DyadicGrid, strides } from "./grid";

/** One term `scale · exp(Σ ratesₖ · xₖ)`. All rates zero make a constant. */
export interface ExponentialTerm {
  readonly scale: number;
  /** One per axis. */
  readonly rates: readonly number[];
}

/** `exp(rate · x)` on a grid. Rank 1. */
export function exponential(grid: DyadicGrid, rate = 1): TensorTrain {
  return rankOne(exponentialFactors(grid, rate).map((pair) => Float64Array.from(pair)));
}

/**
 * A sum of exponentials on several grids, in serial order. Its rank is the number of terms.
 *
 * @example
 * // 2 − eˣ − eʸ
 * exponentialSum([x, y], [{ scale: 2, rates: [0, 0] }, { scale: -1, rates: [1, 0] }, { scale: -1, rates: [0, 1] }]);
 */
export function exponentialSum(grids: readonly DyadicGrid[], terms: readonly ExponentialTerm[]): TensorTrain {
  if (grids.length === 0 || terms.length === 0) throw new RangeError("A sum needs at least one grid and one term.");
  const factors = terms.map(({ rates }) => {
    checkCount("rates", rates.length, grids.length);
    return grids.flatMap((grid, axis) => exponentialFactors(grid, rates[axis]));
  });
  const links = factors[0].map(
    (_, k): Link =>
      (from, bit, to) =>
        from === to ? factors[from][k][bit] : 0,
  );
  const scales = terms.map(({ scale }) => scale);
  checkFinite("A scale", ...scales);
  return chain(scales, links, new Array<number>(terms.length).fill(1));
}

/** `Σ coefficientsₙ · xⁿ` on a grid. Its rank is the number of coefficients. */
export function polynomial(grid: DyadicGrid, coefficients: readonly number[]): TensorTrain {
  if (coefficients.length === 0) throw new RangeError("A polynomial needs at least one coefficient.");
  checkFinite("A coefficient", ...coefficients);
  // State n holds the nth power of the distance read so far; the binomial theorem adds one more bit to it.
  const links = strides(grid).map(
    (stride): Link =>
      (from, bit, to) =>
        to < from ? 0 : binomial(to, from) * (bit * stride) ** (to - from),
  );
  const powers = coefficients.map((_, n) => grid.start ** n);
  return chain(powers, links, coefficients);
}

/** `sin(frequency · x + phase)` on a grid; a phase of π/2 gives the cosine. Rank 2. */
export function sine(grid: DyadicGrid, frequency = 1, phase = 0): TensorTrain {
  checkFinite("frequency", frequency);
  checkFinite("phase", phase);
  const links = strides(grid).map((stride): Link => (from, bit, to) => {
    const turn = frequency * stride * bit;
    return from === to ? Math.cos(turn) : (to - from) * Math.sin(turn);
  });
  const angle = frequency * grid.start + phase;
  return chain([Math.cos(angle), Math.sin(angle)], links, [0, 1]);
}

/** Each bit's two factors. They are taken about the grid's middle, so that none overflows before the product does. */
function exponentialFactors(grid: DyadicGrid, rate: number): number[][] {
  checkFinite("A rate", rate);
  const middle = grid.start + (grid.step * (2 ** grid.bits - 1)) / 2;
  return strides(grid).map((stride) =>
    [-0.5, 0.5].map((side) => Math.exp(rate * (side * stride + middle / grid.bits))),
  );
}

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k;
}
