/** Lends an array of at least the given length, with stale contents. */
export type Scratch = (length: number) => Float64Array;

/** A work array that is kept between batches, and grows to the largest one. */
export function scratch(): Scratch {
  let array = new Float64Array(0);
  return (length) => (array.length >= length ? array : (array = new Float64Array(length)));
}
