import { hash } from "../numerics/keyed-normal";
import { chordGaps } from "../problem/curve";
import { carryOf, forward, type Model } from "../problem/model";

/**
 * A stretch of time, in a tree that is split on demand. Coarse steps, fine steps and the search for a barrier all use
 * the one tree, and so see the same Brownian path.
 */
export class Span {
  /** Where the span is split: at a test date near its middle if there is one, so that each date is some span's end. */
  readonly middle: number;
  /** The Brownian bridge at the middle has this share of the way as its mean, and this deviation. */
  readonly share: number;
  readonly deviation: number;
  /** By asset. */
  readonly logForwardsAtMiddle: Float64Array;
  /** The most that a curve bends a log-forward from the straight line between the ends. */
  readonly bend: number;
  private children: readonly [Span, Span] | undefined;

  /** `key` names the span's random numbers. `tests` are the test dates strictly inside it. */
  constructor(
    private readonly model: Model,
    readonly from: number,
    readonly to: number,
    readonly key: number,
    readonly tests: readonly number[],
  ) {
    const centre = (from + to) / 2;
    const nearest = tests.reduce((best, time) => (Math.abs(time - centre) < Math.abs(best - centre) ? time : best), to);
    this.middle = Math.abs(nearest - centre) < (to - from) / 4 ? nearest : centre;
    this.share = (this.middle - from) / (to - from);
    this.deviation = Math.sqrt(this.share * (to - this.middle));
    this.logForwardsAtMiddle = logForwards(model, this.middle);
    const gaps = model.spots.flatMap((_, i) => chordGaps(carryOf(model, i), from, to));
    this.bend = gaps.reduce((most, { gap }) => Math.max(most, Math.abs(gap)), 0);
  }

  get halves(): readonly [Span, Span] {
    return (this.children ??= [this.part(this.from, this.middle, 1), this.part(this.middle, this.to, 2)]);
  }

  private part(from: number, to: number, side: number): Span {
    return new Span(this.model, from, to, hash(this.key + side), datesInside(this.tests, from, to));
  }
}

export function datesInside(dates: readonly number[], from: number, to: number): number[] {
  return dates.filter((time) => time > from && time < to);
}

export function logForwards(model: Model, time: number): Float64Array {
  return Float64Array.from(model.spots, (_, i) => Math.log(forward(model, i, time)));
}
