import type { Problem } from "../../engine";
import { driftNeedsOf } from "../../refinement/drift-layer";
import { THIN_LAYER } from "../tuning";

export interface ThinLayer {
  /** The time after which paths have left the layer for good. */
  readonly horizon: number;
  /** The most time value that it holds. */
  readonly value: number;
}

/** An American contract's drift layer, if it is too thin for the usual dates and nodes. */
export function thinLayerOf(problem: Problem): ThinLayer | undefined {
  const { layer } = driftNeedsOf(problem);
  const horizon = THIN_LAYER.horizon * (layer?.duration ?? Infinity);
  return layer && horizon < THIN_LAYER.ofLife * problem.contract.maturity
    ? { horizon, value: layer.missed.price / Math.E }
    : undefined;
}
