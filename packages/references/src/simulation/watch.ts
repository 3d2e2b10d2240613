import { hash } from "../numerics/keyed-normal";
import type { Crossing, Region } from "./region";
import { NO_TOUCH_EXPONENT, SHORTEST_SPAN } from "./settings";
import type { Span } from "./span";
import type { Calendar } from "./time-grid";
import type { Walker } from "./walker";

/** A split leaves at most three quarters of a span, so this many reach the rounding error of a time. */
const DEEPEST = 128;
/** One look at a span costs about as much as this many steps. */
const WORK_PER_LOOK = 0.5;

/**
 * Finds whether a path has touched a barrier. Steps need not stop on the test dates: a step that passes near the
 * barrier is split by the assets' joint Brownian bridge, again and again, until every part of it is clear or tested.
 */
export class Watch {
  private readonly continuous: boolean;
  private readonly dates: ReadonlySet<number>;
  private readonly isTested: readonly boolean[];
  private readonly shortest: number;
  /** Points within one step: its start, its end, and then one for each depth of the search. */
  private readonly motions: Float64Array;
  private readonly crossing: Crossing;
  private step = 0;
  /** The first node that has not been looked at. */
  private next = 0;
  private touched = false;

  constructor(
    private readonly walker: Walker,
    private readonly region: Region,
    tests: Calendar["tests"],
  ) {
    const { assets, grid } = walker;
    this.continuous = tests === "continuous";
    this.dates = new Set(tests === "continuous" ? grid.times : tests);
    this.isTested = grid.times.map((time) => this.dates.has(time));
    this.shortest = SHORTEST_SPAN * grid.times[grid.times.length - 1];
    this.motions = new Float64Array((DEEPEST + 2) * assets);
    this.crossing = { logSpots: this.motions.slice(), left: 0, right: 0, variances: new Float64Array(assets) };
  }

  /** Follows the walker's new path. */
  begin(touched: boolean): void {
    this.touched = touched;
    this.next = this.walker.start;
  }

  /** Whether the path has touched by a node that the walker has reached. Nodes must be asked for in order. */
  touchedBy(last: number): boolean {
    const { assets, logSpots, start } = this.walker;
    // The nodes are known already, and settle most paths that touch.
    for (let node = this.next; node <= last && !this.touched; node++)
      this.touched = this.isTested[node] && this.region.contains(logSpots, node * assets);
    for (let step = Math.max(start, this.next - 1); step < last && !this.touched; step++)
      this.touched = this.touchInStep(step, false) < Infinity;
    this.next = last + 1;
    return this.touched;
  }

  /** When a path that has been walked to its end first touches, or ∞ if it never does. */
  firstTouch(): number {
    const { assets, logSpots, grid } = this.walker;
    for (let node = 0; node < grid.times.length; node++) {
      const within = node > 0 ? this.touchInStep(node - 1, true) : Infinity;
      if (within < Infinity) return within;
      if (this.isTested[node] && this.region.contains(logSpots, node * assets)) return grid.times[node];
    }
    return Infinity;
  }

  /** The time of a touch strictly inside a step, or ∞. Any touch will do, unless the `earliest` is wanted. */
  private touchInStep(step: number, earliest: boolean): number {
    const { assets, logSpots, logSpotsBeforeDrop, brownian, grid } = this.walker;
    const span = grid.spans[step];
    if (!this.continuous && span.tests.length === 0) return Infinity;
    this.step = step;
    for (let k = 0; k < 2 * assets; k++) {
      this.motions[k] = brownian[step * assets + k];
      this.crossing.logSpots[k] = logSpots[step * assets + k];
    }
    if (grid.drops[step + 1])
      for (let k = assets; k < 2 * assets; k++) this.crossing.logSpots[k] = logSpotsBeforeDrop[step * assets + k];
    return this.touchIn(span, 0, assets, 2 * assets, earliest);
  }

  /** `left` and `right` are the offsets of the span's ends, and `free` is the first that is unused. */
  private touchIn(span: Span, left: number, right: number, free: number, earliest: boolean): number {
    const { walker, region, crossing, continuous } = this;
    if (!continuous && span.tests.length === 0) return Infinity;
    walker.work += WORK_PER_LOOK * walker.assets;
    this.measure(span, left, right);
    const isShortest = continuous && span.to - span.from <= this.shortest;
    const exponent = region.touchExponent(crossing, isShortest ? 0 : span.bend);
    if (exponent > NO_TOUCH_EXPONENT) return Infinity;
    if (isShortest)
      return (hash(walker.keyOf(span.key)) >>> 0) / 2 ** 32 < Math.exp(-exponent) ? span.middle : Infinity;

    this.drawMiddle(span, left, right, free);
    const atMiddle = region.contains(crossing.logSpots, free) && (continuous || this.dates.has(span.middle));
    if (atMiddle && !earliest) return span.middle;
    const { halves } = span;
    const deeper = free + walker.assets;
    const before = this.touchIn(halves[0], left, free, deeper, earliest);
    if (before < Infinity) return before;
    return atMiddle ? span.middle : this.touchIn(halves[1], free, right, deeper, earliest);
  }

  /** Sets the crossing to a span. Each asset takes the larger of its vols at the two ends. */
  private measure(span: Span, left: number, right: number): void {
    const { crossing, motions } = this;
    const { assets, coefficients, grid } = this.walker;
    const { from, to } = grid.spans[this.step];
    const share = (span.to - span.from) / (to - from);
    const scale = 2 / Math.sqrt(to - from);
    crossing.left = left;
    crossing.right = right;
    for (let i = 0, at = 3 * this.step * assets; i < assets; i++, at += 3) {
      const bend = scale * coefficients[at + 2];
      const before = coefficients[at + 1] + bend * (motions[left + i] - motions[i]);
      const after = coefficients[at + 1] + bend * (motions[right + i] - motions[i]);
      crossing.variances[i] = share * Math.max(before * before, after * after);
    }
  }

  /** Within a step, a log-spot follows the step's own polynomial in the Brownian motion so far. */
  private drawMiddle(span: Span, left: number, right: number, middle: number): void {
    const { walker, motions, step } = this;
    const { assets, coefficients, grid } = walker;
    const { logSpots } = this.crossing;
    const { from, to } = grid.spans[step];
    const share = (span.middle - from) / (to - from);
    const scale = 1 / Math.sqrt(to - from);
    walker.bridge(span, motions, left, middle, right);
    for (let i = 0, at = step * assets; i < assets; i++, at++) {
      const z = (motions[middle + i] - motions[i]) * scale;
      const move = share * coefficients[3 * at] + z * (coefficients[3 * at + 1] + z * coefficients[3 * at + 2]);
      logSpots[middle + i] = span.logForwardsAtMiddle[i] + logSpots[i] - grid.logForwards[at] + move;
    }
    walker.work += assets;
  }
}
