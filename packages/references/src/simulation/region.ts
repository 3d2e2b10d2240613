import { dot } from "../numerics/vectors";
import type { Model } from "../problem/model";

/** A path's log-spots at the two ends of a span, as offsets in one array, and each asset's variance over it. */
export interface Crossing {
  readonly logSpots: Float64Array;
  left: number;
  right: number;
  readonly variances: Float64Array;
}

/** The spots at which a barrier is touched. */
export interface Region {
  readonly contains: (logSpots: Float64Array, offset: number) => boolean;
  /**
   * For a path that is outside at both ends, and with the region wider by `margin` in log-spots: −ln of the chance of a
   * touch in between, as the span gets short. On a long span the chance is at most a small multiple of this one.
   */
  readonly touchExponent: (crossing: Crossing, margin: number) => number;
}

/** One asset's side of a level. `side` is 1 if the safe side is above it, and −1 if it is below. */
export interface Face {
  readonly asset: number;
  readonly side: number;
  readonly logLevel: number;
}

/** Where any one asset is past its level, or where all are. */
export function pastLevels(faces: readonly Face[], needs: "any" | "all"): Region {
  // The least distance decides for "any", and the greatest for "all".
  const order = needs === "any" ? 1 : -1;
  return {
    contains: (logSpots, offset) => {
      let least = Infinity;
      for (let k = 0; k < faces.length; k++) {
        const { asset, side, logLevel } = faces[k];
        least = Math.min(least, order * side * (logSpots[offset + asset] - logLevel));
      }
      return order * least <= 0;
    },
    touchExponent: ({ logSpots, left, right, variances }, margin) => {
      let least = Infinity;
      for (let k = 0; k < faces.length; k++) {
        const { asset, side, logLevel } = faces[k];
        const before = side * (logSpots[left + asset] - logLevel) - margin;
        const after = side * (logSpots[right + asset] - logLevel) - margin;
        least = Math.min(least, order * bridgeExponent(before, after, variances[asset]));
      }
      return order * least;
    },
  };
}

/** Where Σ sharesᵢ · Sᵢ is below 1. */
export function belowBasket(shares: readonly number[], { correlation }: Model): Region {
  const [before, after, exposures] = [0, 1, 2].map(() => new Float64Array(shares.length));
  const total = (logSpots: Float64Array, offset: number, terms: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i < terms.length; i++) sum += terms[i] = shares[i] * Math.exp(logSpots[offset + i]);
    return sum;
  };
  return {
    contains: (logSpots, offset) => total(logSpots, offset, before) < 1,
    touchExponent: ({ logSpots, left, right, variances }, margin) => {
      const [start, end] = [total(logSpots, left, before), total(logSpots, right, after)];
      // The basket's log is convex, so it is never below its tangent: a geometric basket, whose bridge is known.
      let [logStart, logEnd] = [0, 0];
      for (let i = 0; i < shares.length; i++) {
        const power = (before[i] / start + after[i] / end) / 2;
        exposures[i] = power * Math.sqrt(variances[i]);
        if (power === 0) continue;
        const logScale = Math.log(shares[i] / power);
        logStart += power * (logSpots[left + i] + logScale);
        logEnd += power * (logSpots[right + i] + logScale);
      }
      let variance = 0;
      for (let i = 0; i < shares.length; i++) variance += exposures[i] * dot(correlation[i], exposures);
      return bridgeExponent(logStart - margin, logEnd - margin, Math.max(variance, 0));
    },
  };
}

/** −ln of the chance that a Brownian bridge between two distances from a level touches it. */
function bridgeExponent(before: number, after: number, variance: number): number {
  return before > 0 && after > 0 ? (2 * before * after) / variance : 0;
}
