/** Lends the array of a numbered slot, with stale contents. It is good until the same slot is asked for again. */
export type Buffers = (slot: number, length: number) => Float64Array;

// Blocks run to tens of megabytes, and fresh pages cost more than the arithmetic on them.
let spare: WeakRef<Float64Array[]> | undefined;

/** Runs `work` with arrays that earlier work has left. Nested work gets its own. */
export function withBuffers<Result>(work: (buffers: Buffers) => Result): Result {
  const own = spare;
  const arrays = own?.deref() ?? [];
  const kept = own?.deref() ? own : new WeakRef(arrays);
  spare = undefined;
  const result = work((slot, length) => {
    if (!(arrays[slot]?.length >= length)) arrays[slot] = new Float64Array(Math.ceil(1.25 * length));
    return arrays[slot].subarray(0, length);
  });
  spare = kept;
  return result;
}

/** The slots of a sweep. The input trains' values take those from `inputs` on. */
export const SLOT = { values: 0, product: 1, basis: 2, inputs: 3 } as const;
