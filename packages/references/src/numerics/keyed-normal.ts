import { normalQuantile } from "./normal";

/** The quantile is linear over each of 2¹² cells, which changes the variance by about 1e-6. */
const CELL_BITS = 12;
const CELLS = 1 << CELL_BITS;
/** In this many cells at each end the quantile bends too much for that. */
const TAIL_CELLS = 32;
const QUANTILES = Float32Array.from({ length: CELLS + 1 }, (_, cell) => normalQuantile(cell / CELLS));
const WITHIN_CELL = 1 << (32 - CELL_BITS);
const RESOLUTION = 1 / WITHIN_CELL;

/** Scrambles 32 bits one to one, by the finalizer of MurmurHash3. */
export function hash(bits: number): number {
  let x = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/**
 * A standard normal that depends only on a key. A path can then draw any of its points in any order, or never, and
 * still be the same path.
 */
export function keyedNormal(key: number): number {
  const bits = hash(key);
  const cell = bits >>> (32 - CELL_BITS);
  const within = ((bits & (WITHIN_CELL - 1)) + 0.5) * RESOLUTION;
  if (cell < TAIL_CELLS || cell >= CELLS - TAIL_CELLS) return normalQuantile((cell + within) / CELLS);
  return QUANTILES[cell] + within * (QUANTILES[cell + 1] - QUANTILES[cell]);
}
