import { rootsOf } from "../numerics/exponential-sum";
import { normalMass } from "../numerics/normal";
import { dot } from "../numerics/vectors";
import type { Vanilla } from "../problem/problem";

/** `logSpots[date][asset]` with the integrated normal at zero, and their slopes in it. */
export interface Lines {
  readonly times: readonly number[];
  readonly logSpots: readonly Float64Array[];
  readonly slopes: readonly (readonly number[])[];
}

/** E[payoff · 1(lower < z < upper)] for a standard normal z, where the log-spots are `logSpots + slopes · z`. */
export type LineIntegral = (logSpots: Float64Array, lower: number, upper: number) => number;

/** Along a line every payoff is a sum of exponentials piece by piece, which integrates exactly. */
export function lineIntegral(payoff: Vanilla, slopes: readonly number[]): LineIntegral {
  if (payoff.kind === "basket") return basketLine(payoff, slopes);
  if (payoff.kind !== "geometric") return extremeLine(payoff, slopes);
  const single = basketLine({ ...payoff, weights: [1] }, [dot(payoff.weights, slopes)]);
  const logLevel = new Float64Array(1);
  return (logSpots, lower, upper) => single(logLevel.fill(dot(payoff.weights, logSpots)), lower, upper);
}

function basketLine({ sign, strike, weights }: Vanilla, slopes: readonly number[]): LineIntegral {
  const legs = [...slopes.map((slope, asset) => ({ slope, asset })), { slope: 0, asset: -1 }].sort(
    (a, b) => a.slope - b.slope,
  );
  const sorted = Float64Array.from(legs, ({ slope }) => slope);
  const growths = sorted.map((slope) => Math.exp((slope * slope) / 2));
  const reach = 8 + Math.max(...slopes.map(Math.abs));
  const amounts = new Float64Array(legs.length);
  return (logSpots, lower, upper) => {
    for (let k = 0; k < legs.length; k++) {
      const { asset } = legs[k];
      amounts[k] = sign * (asset < 0 ? -strike : weights[asset] * Math.exp(logSpots[asset]));
    }
    if (!(Math.min(upper, reach) > Math.max(lower, -reach))) return 0;
    const roots = rootsOf(amounts, sorted, Math.max(lower, -reach), Math.min(upper, reach));
    let total = 0;
    for (let piece = 0; piece <= roots.length; piece++) {
      const from = piece === 0 ? lower : roots[piece - 1];
      const to = piece === roots.length ? upper : roots[piece];
      let value = 0;
      for (let k = 0; k < legs.length; k++)
        value += amounts[k] * growths[k] * normalMass(from - sorted[k], to - sorted[k]);
      total += Math.max(value, 0);
    }
    return total;
  };
}

/** For positive weights. Each asset is the extreme one, and in the money, on one interval. */
function extremeLine({ kind, sign, strike, weights }: Vanilla, slopes: readonly number[]): LineIntegral {
  const side = kind === "max" ? 1 : -1;
  const logWeights = weights.map(Math.log);
  const logStrike = Math.log(Math.max(strike, 0));
  const interval = new Interval();
  return (logSpots, lower, upper) => {
    let total = 0;
    for (let i = 0; i < slopes.length; i++) {
      const own = logSpots[i] + logWeights[i];
      interval.reset(lower, upper).keepPositive(sign * (own - logStrike), sign * slopes[i]);
      for (let j = 0; j < slopes.length && interval.upper > interval.lower; j++) {
        const lead = side * (own - logSpots[j] - logWeights[j]);
        // Of two equal assets, the first counts.
        if (j !== i)
          interval.keepPositive(lead === 0 && i < j ? Number.MIN_VALUE : lead, side * (slopes[i] - slopes[j]));
      }
      if (!(interval.upper > interval.lower)) continue;
      const share =
        Math.exp(own + slopes[i] ** 2 / 2) * normalMass(interval.lower - slopes[i], interval.upper - slopes[i]);
      total += sign * (share - strike * interval.mass());
    }
    return total;
  };
}

/** A range of a standard normal z, narrowed by one linear condition after another. */
export class Interval {
  lower = -Infinity;
  upper = Infinity;

  reset(lower = -Infinity, upper = Infinity): this {
    this.lower = lower;
    this.upper = upper;
    return this;
  }

  /** Keeps the part where `offset + slope · z` is positive. */
  keepPositive(offset: number, slope: number): void {
    if (slope > 0) this.lower = Math.max(this.lower, -offset / slope);
    else if (slope < 0) this.upper = Math.min(this.upper, -offset / slope);
    else if (!(offset > 0)) this.upper = -Infinity;
  }

  mass(): number {
    return normalMass(this.lower, this.upper);
  }
}
