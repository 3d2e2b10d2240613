import { constant, createRandom, type TensorTrain } from "@fullgrid/tt-core";
import { pointAt } from "../sources/source";
import type { Task } from "../task";
import type { CrossErrors } from "../types";
import { edgesOf } from "./edges";
import { LeverageSampler } from "./leverage";
import {
  allPoints,
  entriesOf,
  errorsOn,
  joinPoints,
  joinSamples,
  landmarks,
  randomPoints,
  sampleAt,
  takeFrom,
  topOf,
  type Sample,
} from "./sample";
import { climb, scanSize, surplus, underestimate } from "./search";
import {
  commonestShare,
  distance,
  highest,
  isPeaked,
  largestOf,
  relativeTo,
  rootMeanSquare,
  typicalSize,
  weightedNorm,
} from "./statistics";
import { besidePivots, entriesOn, mutants, seamsOf } from "./suspects";
import type { Interpolant, Run } from "./sweep";

export interface Verdict extends CrossErrors {
  readonly passed: boolean;
}

/** A search finds less than the largest error there is, so a run that can goes on to this share of the tolerance. */
export const AIM = 1 / 2;

/** Random probes at the start, for each held-out sample. */
const PROBE_SHARE = 1 / 2;
/** The held-out error must meet the tolerance with this many standard errors to spare. */
const CONFIDENCE = 3;
const PROBES_A_BOND = 64;
const EDGES_A_SEARCH = 6;
const SEARCH_PASSES = 4;
/** Further samples drawn, for each search allowed, before a function is taken to be zero. */
const HUNTS_A_SEARCH = 4;
/** Rounds of suspects that a rough function must pass, for each search allowed. */
const ROUNDS_A_SEARCH = 2;
/** Rounds in all for a function with peaks, whose tails a train may cut off. */
const PEAKED_ROUNDS = 4;
/** A value that fills this share of a random sample is a plateau. */
const PLATEAU = 0.1;
/** A fault this many times the largest error known before is sudden. */
const SURPRISE = 100;
/** Up to this size, a tensor of which a run has computed half is checked whole. */
const MOST_CHECKED_WHOLE = 2 ** 18;
/** The worst entries of a check that stay on as probes. */
const KEPT = 32;

/**
 * Looks for what a train gets wrong. Probes steer the cross and are never forgotten, so an error once found must be
 * mended. Held-out entries only measure it: if it has to learn from them, new ones are drawn.
 */
export class Inspector {
  /** Entries at which a train was wrong though it fitted both samples. */
  private faults: Int32Array = new Int32Array(0);
  /** The function has shown a plateau or a sudden fault, so small errors elsewhere say little. */
  private rough: boolean;

  private constructor(
    private readonly run: Run,
    private readonly random: () => number,
    private heldOut: Sample,
    private probes: Sample,
    /** The tensor is so small that both samples are all of it. */
    readonly seesAll: boolean,
  ) {
    this.rough = commonestShare(heldOut.values) >= PLATEAU;
  }

  static *create(run: Run): Task<Inspector> {
    const { sizes, check, pivots, seed } = run.settings;
    const random = createRandom(seed);
    if (entriesOf(sizes) <= 2 * check.samples) {
      const all = yield* sampleAt(run.source, allPoints(sizes));
      return new Inspector(run, random, all, all, true);
    }
    const heldOut = yield* sampleAt(run.source, randomPoints(sizes, check.samples, random));
    const scattered = randomPoints(sizes, Math.ceil(PROBE_SHARE * check.samples), random);
    const probes = yield* sampleAt(run.source, joinPoints([scattered, ...landmarks(sizes), ...pivots]));
    return new Inspector(run, random, heldOut, probes, false);
  }

  private get peaked(): boolean {
    return isPeaked(this.heldOut.values, this.run.meter.largest);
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
  *inspect(interpolant: Interpolant): Task<Verdict> {
    const { meter, settings } = this.run;
    const { train } = interpolant;
    const first = this.measure(train);
    if (!first.passed || this.seesAll || settings.check.searches === 0) return first;

    const allowed = (): number => settings.tolerance * meter.largest;
    for (const points of this.suspects(interpolant)) {
      if ((yield* this.probe(train, points)) > allowed()) break;
    }
    let verdict = this.measure(train);
    if (verdict.passed) {
      yield* this.searchGlobally(train);
      verdict = this.measure(train);
    }
    this.rough ||= !verdict.passed && verdict.maxError > SURPRISE * first.maxError;
    return verdict;
  }

  /** Batches of entries to try, the likeliest faults first. */
  private *suspects({ train, pivots }: Interpolant): Generator<Int32Array> {
    const { peaked, random, run } = this;
    const { sizes, check } = run.settings;
    const beside = (count: number): Int32Array =>
      sizes.length > 1 ? besidePivots(pivots, sizes, count, random) : randomPoints(sizes, count, random);
    yield joinPoints([
      beside(PROBES_A_BOND * (sizes.length - 1)),
      seamsOf([...pivots.near, ...pivots.far].flat(), sizes),
    ]);
    yield edgesOf(train, EDGES_A_SEARCH * check.searches);

    const half = Math.ceil(check.samples / 2);
    const leverage = new LeverageSampler(train);
    const rounds = this.rough ? ROUNDS_A_SEARCH * check.searches : peaked ? PEAKED_ROUNDS : 1;
    for (let round = 0; round < rounds; round++) {
      const paths = leverage.draw(half / 2, random);
      const standouts = joinPoints([seamsOf(paths, sizes), entriesOn(paths, sizes, random)]);
      const parents = joinPoints([beside(KEPT * 4), this.faults, topOf(this.probes, train, distance, KEPT).points]);
      yield joinPoints([standouts, mutants(parents, sizes, this.rough || peaked ? check.samples : half / 2, random)]);
      if (this.rough) yield randomPoints(sizes, half, random);
    }
    for (let hunt = 0; hunt < HUNTS_A_SEARCH * check.searches && run.meter.largest === 0; hunt++) {
      yield randomPoints(sizes, check.samples, random);
    }
    if (entriesOf(sizes) <= Math.min(MOST_CHECKED_WHOLE, 2 * run.meter.calls)) yield allPoints(sizes);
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

  /**
   * Looks for features that no pivot is near. Like the global pivot search of TensorCrossInterpolation.jl it climbs the
   * error from random entries. It also climbs tails that are far below the tolerance, and so below the error elsewhere.
   */
  private *searchGlobally(train: TensorTrain): Task<void> {
    const { source, settings } = this.run;
    const { sizes, check } = settings;
    const count = scanSize(this.run, this.heldOut.values);
    const fresh = yield* sampleAt(source, randomPoints(sizes, count, this.random));
    const seen = [this.probes, this.heldOut, fresh].reduce(joinSamples);
    // The two kinds of climb share the searches, unless there are peaks, whose many tails lead most climbs to known ones.
    const climbers = this.peaked ? check.searches : Math.ceil(check.searches / 2);
    const [worst, tails] = [distance, underestimate].map((score) => topOf(seen, train, score, climbers));
    this.remember(yield* climb(this.run, train, worst, SEARCH_PASSES));
    this.remember(yield* climb(this.run, train, tails, SEARCH_PASSES, surplus));
  }

  /** If the held-out sample has seen a fault that the probes have not, it joins them and another takes its place. */
  private *learnFromHeldOut(train: TensorTrain): Task<void> {
    const { source, meter, settings } = this.run;
    const errors = errorsOn(train, this.heldOut);
    const [unseen, seen] = [largestOf(errors), largestOf(errorsOn(train, this.probes))];
    const allowed = AIM * settings.tolerance * meter.largest;
    if (unseen <= 10 * seen && (unseen <= allowed || seen > allowed)) return;
    const fresh = yield* sampleAt(source, randomPoints(settings.sizes, settings.check.samples, this.random));
    this.remember(takeFrom(this.heldOut, highest(errors, KEPT)));
    this.heldOut = fresh;
  }

  /** Keeps the worst of some entries, and returns their largest error. */
  private *probe(train: TensorTrain, points: Int32Array): Task<number> {
    const { source, meter, settings } = this.run;
    const sample = yield* sampleAt(source, points);
    const errors = errorsOn(train, sample);
    const worst = highest(errors, KEPT);
    this.remember(
      takeFrom(
        sample,
        worst.filter((place) => errors[place] > 0),
      ),
    );
    const wrong = worst.filter((place) => errors[place] > settings.tolerance * meter.largest);
    this.faults = joinPoints([this.faults, takeFrom(sample, wrong).points]);
    return largestOf(errors);
  }

  private remember(sample: Sample): void {
    this.probes = joinSamples(this.probes, sample);
  }
}
