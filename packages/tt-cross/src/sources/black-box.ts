import { requireLimit, requireThat } from "../settings";
import type { Task } from "../task";
import type { AsyncBlackBox, CrossOptions } from "../types";
import { createCache, EntryCache, type CrossCache } from "./cache";
import { checkedValues, type Meter } from "./meter";
import { PointTable } from "./point-table";
import { pointAt, pointsOf, type Block, type Source } from "./source";

export interface BlackBoxOptions extends CrossOptions {
  /** With a cache no entry is computed twice. Share one from `createCache` between runs. @defaultValue true */
  readonly cache?: boolean | CrossCache;
  /** The most points in one call of the function. @defaultValue 4096 */
  readonly batchSize?: number;
}

export const DEFAULT_BATCH_SIZE = 4096;

/** Asks a user's function, in batches, for the entries that the cache lacks. */
export class BlackBoxSource implements Source {
  private readonly cache?: EntryCache;
  private readonly batchSize: number;

  constructor(
    private readonly f: AsyncBlackBox,
    private readonly sizes: readonly number[],
    private readonly meter: Meter,
    { cache = true, batchSize = DEFAULT_BATCH_SIZE }: Pick<BlackBoxOptions, "cache" | "batchSize">,
  ) {
    const store = cache === true ? createCache() : cache;
    requireThat(store === false || store instanceof EntryCache, "cache", "true, false or from createCache()", store);
    requireLimit("batchSize", batchSize);
    this.cache = store instanceof EntryCache ? store.bind(sizes) : undefined;
    this.batchSize = batchSize;
  }

  blocks(blocks: readonly Block[]): Task<Float64Array> {
    return this.entries(pointsOf(blocks, this.sizes));
  }

  *entries(points: Int32Array): Task<Float64Array> {
    if (!this.cache) return this.meter.see(yield* this.compute(points));
    const { values, missing, gaps } = lookUp(this.cache, points, this.sizes);
    const computed = yield* this.compute(missing);
    for (let at = 0; at < gaps.length; at += 2) values[gaps[at]] = computed[gaps[at + 1]];
    return this.meter.see(values);
  }

  private *compute(points: Int32Array): Task<Float64Array> {
    const modes = this.sizes.length;
    const values = new Float64Array(points.length / modes);
    // A part of a request is of no use, so spend nothing unless all of it can be paid for.
    this.meter.require(values.length);
    for (let start = 0; start < values.length; start += this.batchSize) {
      const count = Math.min(this.batchSize, values.length - start);
      const batch = points.subarray(start * modes, (start + count) * modes);
      this.meter.spend(count);
      // The function gets a copy, which it may overwrite or transfer to a worker.
      const answer = checkedValues(yield this.f(batch.slice(), count), count, (place) => pointAt(batch, place, modes));
      this.cache?.store(batch, answer);
      values.set(answer, start);
    }
    return values;
  }
}

interface LookUp {
  readonly values: Float64Array;
  /** The distinct points that the cache lacks. */
  readonly missing: Int32Array;
  /** Pairs: a place in `values`, and the missing point that fills it. */
  readonly gaps: readonly number[];
}

function lookUp(cache: EntryCache, points: Int32Array, sizes: readonly number[]): LookUp {
  const modes = sizes.length;
  const values = new Float64Array(points.length / modes);
  const missing = new Int32Array(points.length);
  const distinct = new PointTable(sizes);
  const gaps: number[] = [];
  for (let place = 0; place < values.length; place++) {
    values[place] = cache.get(points, place);
    if (!Number.isNaN(values[place])) continue;
    const number = distinct.add(points, place);
    for (let mode = 0; mode < modes; mode++) missing[number * modes + mode] = points[place * modes + mode];
    gaps.push(place, number);
  }
  return { values, missing: missing.subarray(0, distinct.count * modes), gaps };
}
