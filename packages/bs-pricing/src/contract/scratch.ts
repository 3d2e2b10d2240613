/** A work array that is kept between batches, and grows to the largest one. */
export function scratch(): (length: number) => Float64Array {
  let array = new Float64Array(0);
  return (length) => (array.length >= length ? array : (array = new Float64Array(length)));
}
