/** One implicit solve within a step: (I − weight · Δt · L) v = mix · (the stage before) + (1 − mix) · (the start of the step). */
export interface SchemeStage {
  readonly weight: number;
  readonly mix: number;
  /** The share of the step that this stage has covered, which dates its face values. */
  readonly reached: number;
}

const GAMMA = 1 - Math.SQRT1_2;

/**
 * The second-order scheme is two backward-Euler solves with one matrix (Alexander 1977). Crank-Nicolson damps only in
 * the steps that start it; this scheme damps in all, so neither a kink nor the noise of rounding reaches gamma.
 */
export const SCHEMES: Record<"backward-euler" | "second-order", readonly SchemeStage[]> = {
  "backward-euler": [{ weight: 1, mix: 1, reached: 1 }],
  "second-order": [
    { weight: GAMMA, mix: 1, reached: GAMMA },
    { weight: GAMMA, mix: (1 - GAMMA) / GAMMA, reached: 1 },
  ],
};
