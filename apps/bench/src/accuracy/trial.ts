import { InputError, priceOption, type PriceResult } from "@fullgrid/bs-pricing";
import { scaleOf, termsOf, type Draw } from "./draw";
import type { SavedReference } from "./saved-references";

/** What one run of the product gave. */
export type Outcome =
  | (Pick<PriceResult, "price" | "errorEstimate" | "converged" | "method" | "maxRank" | "seconds" | "warnings"> & {
      readonly failure?: undefined;
    })
  | { readonly failure: string; readonly converged: false; readonly seconds: number };

/** An outcome beside its reference. Errors are in units of what the tolerance allows. */
export interface Trial {
  readonly draw: Draw;
  readonly tolerance: number;
  readonly reference: SavedReference;
  readonly outcome: Outcome;
  /** Whether the reference is tight enough to measure the error. It does not depend on the outcome. */
  readonly sharp: boolean;
  /** From a sharp reference's centre; else the least that its bounds allow. */
  readonly error: number;
  /** Whether the price is farther outside the reference's bounds than its own error estimate. */
  readonly understated: boolean;
}

/** A reference is sharp if its uncertainty is at most this fraction of the tolerance. */
const SHARP = 1 / 3;

export function runProduct({ spec }: Draw, tolerance: number, budget: number): Outcome {
  const started = performance.now();
  try {
    const result = priceOption({ market: spec.market, contract: termsOf(spec), solver: { tolerance, budget } });
    const { price, errorEstimate, converged, method, maxRank, seconds, warnings } = result;
    return { price, errorEstimate, converged, method, maxRank, seconds, warnings };
  } catch (error) {
    const failure = `${error instanceof InputError ? "refused" : "crashed"}: ${(error as Error).message}`;
    return { failure, converged: false, seconds: (performance.now() - started) / 1000 };
  }
}

function centreOf({ lower, upper }: SavedReference): number {
  return (lower + (upper ?? lower)) / 2;
}

export function isSharp({ spec }: Draw, tolerance: number, reference: SavedReference): boolean {
  return (
    reference.upper !== null &&
    (reference.upper - reference.lower) / 2 <= SHARP * tolerance * scaleOf(spec, centreOf(reference))
  );
}

export function trialOf(draw: Draw, tolerance: number, reference: SavedReference, outcome: Outcome): Trial {
  const { lower } = reference;
  const upper = reference.upper ?? Infinity;
  const centre = centreOf(reference);
  const allowed = tolerance * scaleOf(draw.spec, centre);
  const sharp = isSharp(draw, tolerance, reference);
  const trial = { draw, tolerance, reference, outcome, sharp };
  if (outcome.failure !== undefined) return { ...trial, error: 0, understated: false };
  const { price, errorEstimate } = outcome;
  if (!Number.isFinite(price)) return { ...trial, error: Infinity, understated: true };
  const outside = Math.max(0, lower - price, price - upper);
  return {
    ...trial,
    error: (sharp ? Math.abs(price - centre) : outside) / allowed,
    understated: outside > (errorEstimate ?? Infinity) + 1e-4 * allowed,
  };
}

/** A wrong price that says it converged. */
export function isMiss({ outcome, error }: Trial): boolean {
  return outcome.converged && error > 1;
}
