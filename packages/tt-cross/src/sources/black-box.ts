import { requireLimit, requireThat } from "../settings";
import type { Task } from "../task";
import type { AsyncBlackBox, CrossOptions } from "../types";
import { createCache, EntryCache, type CrossCache, type LookUp } from "./cache";
import { checkedValues, type Meter } from "./meter";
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
    const modes = this.sizes.length;
    const { missing, fill, read } = this.cache?.lookUp(points) ?? nothingKnown(points, modes);
    const total = missing.length / modes;
    // A part of a request is of no use, so spend nothing unless all of it can be paid for.
    this.meter.require(total);
    for (let start = 0; start < total; start += this.batchSize) {
      const count = Math.min(this.batchSize, total - start);
      const batch = missing.subarray(start * modes, (start + count) * modes);
      this.meter.spend(count);
      // The function gets a copy, which it may overwrite or transfer to a worker.
      const answer = yield this.f(batch.slice(), count);
      fill(
        start,
        checkedValues(answer, count, (place) => pointAt(batch, place, modes)),
      );
    }
    return this.meter.see(read());
  }
}

function nothingKnown(points: Int32Array, modes: number): LookUp {
  const values = new Float64Array(points.length / modes);
  return { missing: points, fill: (start, computed) => values.set(computed, start), read: () => values };
}
