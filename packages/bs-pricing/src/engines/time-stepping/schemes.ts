import type { TensorTrain } from "@fullgrid/tt-core";
import type { FaceValues } from "./face-values";
import type { System } from "./system";

/** A step from the time `from + span` back to `from`. */
export interface Step {
  readonly from: number;
  readonly span: number;
  readonly faces?: FaceValues;
}

type Scheme = (system: System, state: TensorTrain, step: Step) => TensorTrain;

const backwardEuler: Scheme = (system, state, { from, span, faces }) =>
  system.solve({
    window: [from, from + span],
    weight: span,
    terms: [{ train: state }],
    faces: faces?.(from),
    last: from === 0,
  });

const GAMMA = 1 - Math.SQRT1_2;

/**
 * Two backward-Euler solves with one matrix (Alexander 1977). Crank-Nicolson damps only in the steps that start it;
 * this scheme damps in all, so neither a kink nor the noise of rounding reaches gamma.
 */
const twoStage: Scheme = (system, state, { from, span, faces }) => {
  const shared = { window: [from, from + span], weight: GAMMA * span } as const;
  const stage = system.solve({ ...shared, terms: [{ train: state }], faces: faces?.(from + (1 - GAMMA) * span) });
  const reach = (1 - GAMMA) / GAMMA;
  const terms = [
    { train: stage, factor: reach },
    { train: state, factor: 1 - reach },
  ];
  return system.solve({ ...shared, terms, faces: faces?.(from), last: from === 0 });
};

export const SCHEMES = { "backward-euler": backwardEuler, "second-order": twoStage };
