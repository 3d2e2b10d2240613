/** Room for so many doubles, which the next call takes back. */
export type Scratch = (count: number) => Float64Array;

/** A fresh array costs page faults and garbage collection, often as much as the product that fills it. */
export function createScratch(): Scratch {
  let buffer = new Float64Array(0);
  return (count) => {
    if (buffer.length < count) buffer = new Float64Array(Math.max(count, 2 * buffer.length));
    return buffer.subarray(0, count);
  };
}
