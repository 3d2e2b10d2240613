import type { TensorTrain } from "@fullgrid/tt-core";
import type { Window } from "../operator/stencils";

/** The equation (I − weight · L) v = Σ terms, in which v has given values on the faces. */
export interface ImplicitEquation {
  readonly window: Window;
  readonly weight: number;
  /** Earlier unknowns and their factors. The first is also the guess. */
  readonly terms: readonly { readonly train: TensorTrain; readonly factor: number }[];
  /** Whether the guess has just come from an event that may have changed its form. */
  readonly abrupt: boolean;
  /** Plain values on the faces, and zero inside. */
  readonly faces?: TensorTrain;
}

/** The linear systems of one mesh. The unknowns are the interior values, in whatever form the solver wants them. */
export interface System {
  /** From plain values with one core per asset, which are zero on the faces. */
  readonly load: (values: TensorTrain) => TensorTrain;
  readonly solve: (stage: ImplicitEquation) => TensorTrain;
  readonly unload: (unknowns: TensorTrain) => TensorTrain;
  /** Whether every solve so far has done what it should. */
  readonly isSound: () => boolean;
}
