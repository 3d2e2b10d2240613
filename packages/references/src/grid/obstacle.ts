import type { Tridiagonal } from "./tridiagonal";

/** Keeps values above a floor, and remembers the rate at which it had to. */
export interface Obstacle {
  /** How fast exercise lifts each value, a year. A step takes it as a source. */
  readonly multiplier: Float64Array;
  /** Corrects a step of the given length, whose implicit part along the first axis was I − factor · A. */
  readonly enforce: (values: Float64Array, floor: Float64Array, implicit: Implicit, length: number) => void;
}

interface Implicit {
  readonly operator: Tridiagonal;
  readonly factor: number;
}

/**
 * The splitting of Ikonen and Toivanen (2004), but with the multiplier's change carried through the implicit solve
 * along the first axis. Changing it node by node lags the exercise boundary, and makes the scheme first-order.
 * Brennan and Schwartz's sweep is exact for a boundary on one side, so it runs both ways and the larger result counts.
 */
export function createObstacle(size: number): Obstacle {
  const [multiplier, gaps, rising, falling] = [0, 1, 2, 3].map(() => new Float64Array(size));
  return {
    multiplier,
    enforce: (values, floor, implicit, length) => {
      for (let p = 0; p < size; p++) {
        gaps[p] = floor[p] - values[p];
        rising[p] = falling[p] = -length * multiplier[p];
      }
      sweep(implicit, 1, gaps, rising);
      sweep(implicit, -1, gaps, falling);
      for (let p = 0; p < size; p++) {
        if (falling[p] > rising[p]) rising[p] = falling[p];
        values[p] = rising[p] > gaps[p] ? values[p] + rising[p] : floor[p];
      }
      const { operator, factor } = implicit;
      const { below, centre, above, stride } = operator;
      for (let j = 1; j < centre.length - 1; j++) {
        for (let p = j * stride, end = p + stride; p < end; p++) {
          const bend = below[j] * rising[p - stride] + centre[j] * rising[p] + above[j] * rising[p + stride];
          multiplier[p] = rising[p] > gaps[p] ? 0 : Math.max(0, multiplier[p] + (rising[p] - factor * bend) / length);
        }
      }
    },
  };
}

/** The Thomas algorithm, eliminating in the given direction, with each unknown raised to its bound on the way back. */
function sweep({ operator, factor }: Implicit, direction: number, bounds: Float64Array, values: Float64Array): void {
  const { centre, stride } = operator;
  const [behind, ahead] = direction > 0 ? [operator.below, operator.above] : [operator.above, operator.below];
  const [first, last] = direction > 0 ? [0, centre.length - 1] : [centre.length - 1, 0];
  const shift = direction * stride;
  const ratios = new Float64Array(centre.length);
  for (const j of [first, last])
    for (let p = j * stride, end = p + stride; p < end; p++) values[p] = Math.max(values[p], bounds[p]);
  for (let j = first + direction; j !== last; j += direction) {
    const pivot = 1 / (1 - factor * (centre[j] - behind[j] * ratios[j - direction]));
    const carry = factor * behind[j] * pivot;
    ratios[j] = -factor * ahead[j] * pivot;
    for (let p = j * stride, end = p + stride; p < end; p++) values[p] = pivot * values[p] + carry * values[p - shift];
  }
  for (let j = last - direction; j !== first; j -= direction) {
    const ratio = ratios[j];
    for (let p = j * stride, end = p + stride; p < end; p++) {
      const free = values[p] - ratio * values[p + shift];
      values[p] = free > bounds[p] ? free : bounds[p];
    }
  }
}
