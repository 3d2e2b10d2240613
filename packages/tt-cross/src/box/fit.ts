import { constant, createRandom } from "@fullgrid/tt-core";
import { scanSize } from "../engine/search";
import { distance, highest, largestOf, relativeTo, rootMeanSquare, typicalSize } from "../engine/statistics";
import { requireLimit, settingsOf, type Settings } from "../settings";
import { DEFAULT_BATCH_SIZE } from "../sources/black-box";
import { Meter } from "../sources/meter";
import { Interruption, type Task } from "../task";
import type { CrossErrors, CrossResult, Skeleton } from "../types";
import type { Axis } from "./axis";
import { crossOnGrid, refinedSkeleton, summits } from "./grid-cross";
import { checkedPoint, firstAxes, MOST_NODES } from "./input";
import { Polynomial } from "./polynomial";
import { flatten, Sampler } from "./sampler";
import { climbBetweenNodes } from "./search";
import type { Approximation, AsyncBoxFunction, Box, BoxOptions } from "./types";

/** Points between the nodes, and the true values there. */
interface Sample {
  readonly points: readonly Float64Array[];
  readonly values: Float64Array;
}

function joined(a: Sample, b: Sample): Sample {
  return { points: [...a.points, ...b.points], values: Float64Array.from([...a.values, ...b.values]) };
}

/** Lines on which each axis is tested, beside those through the caller's pivots. */
const LINES = 2;
const PROBES_A_SUMMIT = 8;
/** Grids crossed before a run gives up. */
const ROUNDS = 8;
/** A kink takes all the nodes and rank that it is given and still cannot converge. An inner core costs n r² calls. */
const UNRESOLVED_RANK = 24;
/** The tolerance is shared between the grid and the cross on it. */
const FIRST_SHARE = 1 / 2;

/** Fits a polynomial to a function on a box: chooses a grid, crosses it, and checks the result between its nodes. */
export class Fit {
  polynomial: Polynomial;
  sweeps = 0;
  readonly meter: Meter;
  private axes: Axis[];
  private skeleton?: Skeleton;
  private heldOut: Sample = { points: [], values: new Float64Array(0) };
  /** Points at the features of the function, which random ones miss. */
  private probes: Sample = this.heldOut;
  private readonly pivots: readonly Float64Array[];
  private readonly settings: Settings;
  private readonly batchSize: number;
  private readonly sampler: Sampler;
  private readonly random: () => number;

  constructor(
    private readonly f: AsyncBoxFunction,
    box: Box,
    private readonly options: BoxOptions,
  ) {
    this.axes = firstAxes(box, options.nodes);
    this.pivots = (options.pivots ?? []).map((point, place) => checkedPoint(`pivots[${place}]`, point, this.axes));
    const sizes = this.axes.map(({ size }) => size);
    this.settings = settingsOf(sizes, { ...options, pivots: [] }, "greedy");
    this.batchSize = options.batchSize ?? DEFAULT_BATCH_SIZE;
    requireLimit("batchSize", this.batchSize);
    this.meter = new Meter(this.settings);
    this.sampler = new Sampler(f, this.meter, this.batchSize);
    // Not the cross's own seed, whose samples would then be these points rounded to the grid.
    this.random = createRandom(this.settings.seed + 1);
    this.polynomial = new Polynomial(constant(sizes, 0), this.axes);
  }

  *run(): Task<Approximation["stop"]> {
    try {
      return yield* this.refineUntilStop();
    } catch (error) {
      if (error instanceof Interruption) return error.reason;
      throw error;
    }
  }

  /** The errors between the nodes. */
  measure(): CrossErrors {
    if (this.sweeps === 0) return { error: Infinity, maxError: Infinity };
    const errors = this.errorsOn(this.heldOut);
    const scale = typicalSize(this.heldOut.values, this.meter.largest, () => this.polynomial.rootMeanSquare());
    const worst = Math.max(largestOf(errors), largestOf(this.errorsOn(this.probes)));
    return { error: relativeTo(scale, rootMeanSquare(errors)), maxError: relativeTo(this.meter.largest, worst) };
  }

  /** The mean size of the error at the held-out points. */
  meanError(): number {
    return this.errorsOn(this.heldOut).reduce((mean, error) => mean + error / this.heldOut.values.length, 0);
  }

  private *refineUntilStop(): Task<Approximation["stop"]> {
    const { tolerance, check, budget } = this.settings;
    const points = Array.from({ length: check.samples }, () => this.randomPoint());
    this.heldOut = { points, values: yield* this.sampler.at(points) };
    let suspects = highest(this.heldOut.values.map(Math.abs), LINES).map((place) => points[place]);
    let share = FIRST_SHARE;
    for (let round = 0; round < ROUNDS; round++) {
      const before = this.axes;
      const gridError = yield* this.resolveAxes([...this.pivots, ...suspects], share * tolerance);
      if (round > 0 && this.axes.every((axis, mode) => axis === before[mode])) {
        if (gridError > share * tolerance) return "unresolved";
        share /= 10;
      }
      // A cross much finer than its grid would be wasted.
      const unresolved = gridError > tolerance && this.options.nodes === undefined;
      const result = yield* this.crossGrid([...this.pivots, ...suspects], {
        tolerance: Math.max(share * tolerance, gridError / 100),
        maxRank: Math.min(this.settings.maxRank, unresolved && this.axes.length > 2 ? UNRESOLVED_RANK : Infinity),
      });
      if (result.stop === "aborted" || result.stop === "max-calls" || result.stop === "max-seconds") return result.stop;
      yield* this.probeAround(summits(result));
      if (result.converged && gridError <= tolerance && this.isWithinTolerance()) {
        yield* this.searchGlobally();
        if (this.isWithinTolerance()) return this.meter.largest > 0 ? "converged" : "all-zero";
      }
      if (!result.converged && this.measure().maxError <= 10 * result.maxError) {
        return unresolved ? "unresolved" : result.stop;
      }
      if (this.sweeps >= budget.sweeps) return "max-sweeps";
      suspects = this.worstPoints();
    }
    return "stalled";
  }

  private isWithinTolerance(): boolean {
    const { error, maxError } = this.measure();
    return Math.max(error, maxError) <= this.settings.tolerance;
  }

  /** Looks between the nodes for a feature that the grid has missed, by climbing from the worst of many points. */
  private *searchGlobally(): Task<void> {
    const { meter, settings, sampler } = this;
    if (settings.check.searches === 0) return;
    const points = Array.from({ length: scanSize({ meter, settings }, this.heldOut.values) }, () => this.randomPoint());
    const seen = [this.probes, this.heldOut, { points, values: yield* sampler.at(points) }].reduce(joined);
    const starts = highest(this.errorsOn(seen), settings.check.searches).map((place) => seen.points[place]);
    yield* this.probe(yield* climbBetweenNodes(sampler, this.polynomial, starts));
  }

  /** Refines each axis that may be until the lines through some points are resolved. Returns the error left. */
  private *resolveAxes(through: readonly Float64Array[], tolerance: number): Task<number> {
    const axes = [...this.axes];
    let left = 0;
    for (let mode = 0; mode < axes.length; mode++) {
      for (;;) {
        const error = yield* this.sampler.errorAlong(axes[mode], mode, through);
        const share = relativeTo(this.meter.largest, error);
        const roundoff = 4 * axes[mode].size * Number.EPSILON;
        const final = this.options.nodes !== undefined || axes[mode].size >= MOST_NODES;
        if (final || share <= Math.max(roundoff, tolerance / axes.length)) {
          left = Math.max(left, share);
          break;
        }
        axes[mode] = axes[mode].refined();
      }
    }
    this.axes = axes;
    return left;
  }

  private *crossGrid(
    pivots: readonly Float64Array[],
    goal: Pick<Settings, "tolerance" | "maxRank">,
  ): Task<CrossResult> {
    const { axes, meter, batchSize, sweeps } = this;
    const { budget, onProgress } = this.settings;
    const settings: Settings = {
      ...this.settings,
      ...goal,
      sizes: axes.map(({ size }) => size),
      pivots: pivots.map((point) => Int32Array.from(axes, (axis, mode) => axis.nearest(point[mode]))),
      warmStart: this.skeleton && { skeleton: refinedSkeleton(this.skeleton, axes) },
      budget: { ...budget, sweeps: budget.sweeps - sweeps },
      onProgress: (progress) => onProgress?.({ ...progress, sweeps: sweeps + progress.sweeps }),
    };
    const result = yield* crossOnGrid(this.f, axes, { meter, settings, batchSize });
    if (result.sweeps > 0) [this.polynomial, this.skeleton] = [new Polynomial(result.train, axes), result.skeleton];
    this.sweeps += result.sweeps;
    return result;
  }

  private *probeAround(entries: readonly number[][]): Task<void> {
    const beside = (entry: number[]): Float64Array =>
      Float64Array.from(this.axes, (axis, mode) => axis.between(entry[mode] + this.random() - 0.5));
    const around = entries.flatMap((entry) => Array.from({ length: PROBES_A_SUMMIT }, () => beside(entry)));
    yield* this.probe([...this.pivots, ...around]);
  }

  private *probe(points: readonly Float64Array[]): Task<void> {
    this.probes = joined(this.probes, { points, values: yield* this.sampler.at(points) });
  }

  private worstPoints(): Float64Array[] {
    return [this.heldOut, this.probes].flatMap((sample) =>
      highest(this.errorsOn(sample), LINES).map((place) => sample.points[place]),
    );
  }

  private errorsOn({ points, values }: Sample): Float64Array {
    return this.polynomial.at(flatten(points)).map((value, place) => distance(value, values[place]));
  }

  private randomPoint(): Float64Array {
    return Float64Array.from(this.axes, (axis) => axis.at(this.random() || 0.5));
  }
}
