import { constant, createRandom, type TensorTrain } from "@fullgrid/tt-core";
import { pointAt } from "../sources/source";
import type { Task } from "../task";
import type { CrossErrors } from "../types";
import {
  allPoints,
  errorsOn,
  joinPoints,
  joinSamples,
  landmarks,
  pointsBesidePivots,
  randomPoints,
  sampleAt,
  takeFrom,
  type Sample,
} from "./sample";
import { climb } from "./search";
import { highest, largestOf, relativeTo, rootMeanSquare, typicalSize, weightedNorm } from "./statistics";
import type { Interpolant, Run } from "./sweep";

export interface Verdict extends CrossErrors {
  readonly passed: boolean;
}

/** Random probes at the start, for each held-out sample. */
const PROBE_SHARE = 1 / 2;
/** The held-out error must meet the tolerance with this many standard errors to spare. */
const CONFIDENCE = 3;
const PROBES_A_BOND = 64;
const SEARCH_PASSES = 4;
/** Further samples drawn, for each search allowed, before a function is taken to be zero. */
const HUNTS_A_SEARCH = 4;
/** The worst entries of a check that stay on as probes. */
const KEPT = 32;

/**
 * Looks for what a train gets wrong. Probes steer the cross and are never forgotten, so an error once found must be
 * mended. Held-out entries only measure it: if it has to learn from them, new ones are drawn.
 */
export class Inspector {
  private constructor(
    private readonly run: Run,
    private readonly random: () => number,
    private heldOut: Sample,
    private probes: Sample,
    /** The tensor is so small that both samples are all of it. */
    readonly seesAll: boolean,
  ) {}

  static *create(run: Run): Task<Inspector> {
    const { sizes, check, pivots, seed } = run.settings;
    const random = createRandom(seed);
    if (sizes.reduce((product, size) => product * size) <= 2 * check.samples) {
      const all = yield* sampleAt(run.source, allPoints(sizes));
      return new Inspector(run, random, all, all, true);
    }
    const heldOut = yield* sampleAt(run.source, randomPoints(sizes, check.samples, random));
    const scattered = randomPoints(sizes, Math.ceil(PROBE_SHARE * check.samples), random);
    const probes = yield* sampleAt(run.source, joinPoints([scattered, ...landmarks(sizes), ...pivots]));
    return new Inspector(run, random, heldOut, probes, false);
  }

  /** Judges a train by the entries already known. */
  measure(train: TensorTrain): Verdict {
    const { meter, settings } = this.run;
    const errors = errorsOn(train, this.heldOut);
    const scale = typicalSize(this.heldOut.values, this.seesAll ? 0 : meter.largest, () =>
      weightedNorm(train, (mode) => 1 / settings.sizes[mode]),
    );
    const maxError = relativeTo(meter.largest, Math.max(largestOf(errors), largestOf(errorsOn(train, this.probes))));
    const atMost = relativeTo(scale, rootMeanSquare(errors, this.seesAll ? 0 : CONFIDENCE));
    const passed = Math.max(atMost, maxError) <= settings.tolerance;
    return { error: relativeTo(scale, rootMeanSquare(errors)), maxError, passed };
  }

  /** Judges a train, by dearer and dearer checks for as long as it passes them. */
  *inspect({ train, pivots }: Interpolant): Task<Verdict> {
    const { sizes, check } = this.run.settings;
    let verdict = this.measure(train);
    if (!verdict.passed || this.seesAll || check.searches === 0 || sizes.length === 1) return verdict;
    yield* this.probe(train, pointsBesidePivots(pivots, sizes, PROBES_A_BOND, this.random));
    for (let hunt = 0; hunt < HUNTS_A_SEARCH * check.searches && this.run.meter.largest === 0; hunt++) {
      yield* this.probe(train, randomPoints(sizes, check.samples, this.random));
    }
    verdict = this.measure(train);
    if (!verdict.passed) return verdict;
    this.remember(yield* climb(this.run, train, this.searchStarts(train), SEARCH_PASSES));
    return this.measure(train);
  }

  /** The leads of a first sweep. A warm start has its pivots, and needs only some chance to grow. */
  *firstLeads(count: number): Task<Int32Array[]> {
    const { sizes, pivots, warmStart } = this.run.settings;
    if (warmStart) return [...pivots, ...Array.from({ length: count }, () => randomPoints(sizes, 1, this.random))];
    return [...pivots, ...landmarks(sizes), ...(yield* this.leads(constant(sizes, 0), count))];
  }

  /** Distinct points at which a train is most wrong. */
  *leads(train: TensorTrain, count: number): Task<Int32Array[]> {
    const { sizes, check } = this.run.settings;
    if (!this.seesAll) yield* this.learnFromHeldOut(train);
    const worst = takeFrom(this.probes, highest(errorsOn(train, this.probes), 4 * count));
    const climbers = this.seesAll ? 0 : Math.min(check.searches, Math.ceil(count / 2), worst.values.length);
    const tops = yield* climb(this.run, train, takeFrom(worst, [...Array(climbers).keys()]), 1);
    this.remember(tops);
    const { points, values } = joinSamples(tops, takeFrom(worst, [...worst.values.keys()].slice(climbers)));
    const candidates = Array.from(values, (_, place) => pointAt(points, place, sizes.length));
    return [...new Map(candidates.map((point) => [point.join(), point])).values()].slice(0, count);
  }

  /** The worst probe, and those most wrong for their own size, as the tails of something unknown would be. */
  private searchStarts(train: TensorTrain): Sample {
    const errors = errorsOn(train, this.probes);
    const shares = errors.map((error, place) => relativeTo(Math.abs(this.probes.values[place]) + error, error));
    const starts = [...highest(errors, 1), ...highest(shares, this.run.settings.check.searches - 1)];
    return takeFrom(this.probes, starts);
  }

  /** If the held-out sample has seen a fault that the probes have not, it joins them and another takes its place. */
  private *learnFromHeldOut(train: TensorTrain): Task<void> {
    const { source, meter, settings } = this.run;
    const errors = errorsOn(train, this.heldOut);
    const [unseen, seen] = [largestOf(errors), largestOf(errorsOn(train, this.probes))];
    const allowed = settings.tolerance * meter.largest;
    if (unseen <= 10 * seen && (unseen <= allowed || seen > allowed)) return;
    const fresh = yield* sampleAt(source, randomPoints(settings.sizes, settings.check.samples, this.random));
    this.remember(takeFrom(this.heldOut, highest(errors, KEPT)));
    this.heldOut = fresh;
  }

  private *probe(train: TensorTrain, points: Int32Array): Task<void> {
    const sample = yield* sampleAt(this.run.source, points);
    const errors = errorsOn(train, sample);
    const wrong = highest(errors, KEPT).filter((place) => errors[place] > 0);
    this.remember(takeFrom(sample, wrong));
  }

  private remember(sample: Sample): void {
    this.probes = joinSamples(this.probes, sample);
  }
}
