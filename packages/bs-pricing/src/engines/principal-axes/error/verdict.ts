import type { Assessment } from "./assess";

/** An assessment with the error of low rank added. */
export interface Verdict {
  readonly assessment: Assessment;
  /** Absolute, at each probe. */
  readonly errors: Float64Array;
  readonly converged: boolean;
}

/** Yields a verdict after each piece of work, and returns what stopped it if no more work can help. */
export type Refinement = Generator<Verdict, "rank" | "grid">;
