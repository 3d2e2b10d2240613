import { requireLimit, requireThat } from "../settings";
import { PointTable } from "./point-table";

/** The values of one black box, kept from run to run. */
export interface CrossCache {
  /** How many entries it holds. */
  readonly size: number;
}

export interface CacheOptions {
  /** A cache that would grow beyond this many entries is emptied first. @defaultValue 2²² */
  readonly capacity?: number;
}

/**
 * Makes a cache for several runs on one function to share. It keeps what a run computed even if the run throws.
 *
 * @example
 * const cache = createCache();
 * const rough = cross(f, sizes, { tolerance: 1e-4, cache });
 * const fine = cross(f, sizes, { tolerance: 1e-10, cache, warmStart: rough });
 */
export function createCache({ capacity = 2 ** 22 }: CacheOptions = {}): CrossCache {
  requireLimit("capacity", capacity);
  return new EntryCache(capacity);
}

export class EntryCache implements CrossCache {
  private sizes: readonly number[] = [];
  private table = new PointTable([]);
  private values = new Float64Array(0);

  constructor(private readonly capacity: number) {}

  get size(): number {
    return this.table.count;
  }

  /** The first run decides which tensor the cache is for. */
  bind(sizes: readonly number[]): this {
    if (this.sizes.length === 0) [this.sizes, this.table] = [sizes, new PointTable(sizes)];
    const fits = this.sizes.join() === sizes.join();
    requireThat(fits, "cache", `for sizes [${sizes.join(", ")}]`, `for [${this.sizes.join(", ")}]`);
    return this;
  }

  /** NaN for an entry that it lacks. */
  get(points: Int32Array, place: number): number {
    const number = this.table.find(points, place);
    return number < 0 ? NaN : this.values[number];
  }

  store(points: Int32Array, values: Float64Array): void {
    if (this.size + values.length > this.capacity) this.table = new PointTable(this.sizes);
    const count = Math.min(values.length, this.capacity);
    if (this.size + count > this.values.length) {
      const grown = new Float64Array(Math.min(this.capacity, 2 * (this.size + count)));
      grown.set(this.values);
      this.values = grown;
    }
    for (let place = 0; place < count; place++) this.values[this.table.add(points, place)] = values[place];
  }
}
