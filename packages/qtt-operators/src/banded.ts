import {
  addOperators,
  compose,
  diagonal as diagonalOperator,
  quantize,
  rankOne,
  roundOperator,
  type TrainOperator,
} from "@fullgrid/tt-core";
import { asOperator, chain, type Link } from "./chain";
import { checkBits, checkCount, checkFinite } from "./checks";
import { digitsOf } from "./grid";

/** Row i of a tridiagonal matrix is `below · uᵢ₋₁ + diagonal · uᵢ + above · uᵢ₊₁`. */
export interface Bands<Band = number> {
  readonly below: Band;
  readonly diagonal: Band;
  readonly above: Band;
}

export interface WrapOptions {
  /** Whether the last node's neighbour is the first. If not, everything beyond the grid is zero. @defaultValue false */
  readonly periodic?: boolean;
}

/** Removes only the ranks that round-off adds. */
export const LOSSLESS = { tolerance: 1e-14 };

/**
 * The tridiagonal Toeplitz matrix of order 2^bits, or its circulant. Rank 3 (Kazeev and Khoromskij 2012).
 *
 * @example
 * const laplacian = tridiagonal(20, { below: 1, diagonal: -2, above: 1 });
 */
export function tridiagonal(bits: number, bands: Bands, options: WrapOptions = {}): TrainOperator {
  checkBits(bits);
  checkFinite("A band", bands.below, bands.diagonal, bands.above);
  // States 0, 1 and 2 are the carries −1, 0 and 1 of the sum column = row + offset; the offset is the last carry in.
  const links = new Array<Link>(bits).fill(adder(0, -1));
  const wraps = Number(options.periodic ?? false);
  return asOperator(chain([wraps, 1, wraps], links, [bands.below, bands.diagonal, bands.above], 4));
}

/** The shift `(Su)ᵢ = uᵢ₊offset`. Rank 2 for any offset. */
export function shift(bits: number, offset: number, options: WrapOptions = {}): TrainOperator {
  checkBits(bits);
  if (!Number.isSafeInteger(offset)) throw new RangeError(`offset is ${offset}. Give a whole number.`);
  const laps = Math.floor(offset / 2 ** bits);
  const links = digitsOf(offset - laps * 2 ** bits, bits).map((digit) => adder(digit, 0));
  const staysOnGrid = [0, 1].map((carry) => Number(options.periodic === true || carry + laps === 0));
  return asOperator(chain(staysOnGrid, links, [1, 0], 4));
}

/**
 * A tridiagonal matrix whose bands vary from row to row, as a variable coefficient makes them. Each band has one entry
 * a row; the first of `below` and the last of `above` are not used. Exact to round-off, at the lowest ranks that allows.
 *
 * @throws RangeError unless the bands have one length, a power of two.
 */
export function variableTridiagonal({ below, diagonal, above }: Bands<Float64Array>): TrainOperator {
  const bits = Math.log2(diagonal.length);
  if (!Number.isInteger(bits) || bits < 1) {
    throw new RangeError(`The diagonal has ${diagonal.length} entries. Give 2, 4, 8 or another power of two.`);
  }
  const terms = [below, diagonal, above].map((band, k) => {
    checkCount("entries in a band", band.length, diagonal.length);
    return compose(diagonalOperator(quantize(rankOne([band]), LOSSLESS)), shift(bits, k - 1));
  });
  return roundOperator(addOperators(...terms), LOSSLESS);
}

/** One column of the binary sum row + digit = column, between the carry that leaves it and the carry that enters. */
function adder(digit: number, lowestCarry: number): Link {
  return (out, pair, into) => Number((pair >> 1) + digit + into + lowestCarry === (pair & 1) + 2 * (out + lowestCarry));
}
