import { createScratch, type Scratch } from "@fullgrid/tt-core/linalg";

// Blocks run to tens of megabytes, so a sweep takes over the last one's arrays, unless they have been collected.
let spare: WeakRef<Scratch> | undefined;

/** Runs `work` with arrays that earlier work has left. Nested work gets its own. */
export function withScratch<Result>(work: (scratch: Scratch) => Result): Result {
  const scratch = spare?.deref() ?? createScratch();
  const kept = spare?.deref() ? spare : new WeakRef(scratch);
  spare = undefined;
  const result = work(scratch);
  spare = kept;
  return result;
}

/** The slots of a sweep. The input trains' values take those from `inputs` on. */
export const SLOT = { values: 0, product: 1, basis: 2, inputs: 3 } as const;
