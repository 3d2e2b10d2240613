/**
 * Lends a work array of the given length, with stale contents. It is good until the same slot is asked for again.
 * Slots count from 0, which is the default.
 */
export type Scratch = (length: number, slot?: number) => Float64Array;

/** Room for a slightly longer request. Pages that are never touched take no memory. */
const HEADROOM = 1.25;

/**
 * Work arrays that are kept between calls. A fresh array costs page faults and garbage collection, often as much as
 * the product that fills it.
 *
 * @example
 * const scratch = createScratch();
 * const product = multiply(a, b, { out: scratch(a.rows * b.cols) });
 */
export function createScratch(): Scratch {
  const [buffers, views]: Float64Array[][] = [[], []];
  return (length, slot = 0) => {
    if (views[slot]?.length === length) return views[slot];
    if (!(buffers[slot]?.length >= length)) buffers[slot] = new Float64Array(Math.ceil(HEADROOM * length));
    return (views[slot] = buffers[slot].subarray(0, length));
  };
}
