import { requireLimit, requireThat } from "../settings";
import { PointTable } from "./point-table";

/** The values of one black box, kept from run to run. */
export interface CrossCache {
  /** How many entries it holds. */
  readonly size: number;
}

export interface CacheOptions {
  /** A cache that grows beyond this many entries is emptied. @defaultValue 2²² */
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

/** What a cache has of some points. */
export interface LookUp {
  /** The distinct points that it lacks. */
  readonly missing: Int32Array;
  /** Takes the values of the missing points from the `start`th on. */
  readonly fill: (start: number, values: Float64Array) => void;
  /** The values of all the points, once the missing ones are filled. */
  readonly read: () => Float64Array;
}

/** Entries by their number in a table. One that was asked for but has not been computed is NaN. */
class Shelf {
  known = 0;
  private readonly table: PointTable;
  private values = new Float64Array(0);

  constructor(readonly sizes: readonly number[]) {
    this.table = new PointTable(sizes);
  }

  get count(): number {
    return this.table.count;
  }

  lookUp(points: Int32Array): LookUp {
    const modes = this.sizes.length;
    const numbers = this.table.numbersOf(points);
    const values = this.withRoom();
    const gaps: number[] = [];
    for (let place = 0; place < numbers.length; place++) {
      if (!Number.isNaN(values[numbers[place]])) continue;
      gaps.push(place);
      // Marked for the length of this loop, so that a point given twice is missing once.
      values[numbers[place]] = 0;
    }
    const missing = new Int32Array(gaps.length * modes);
    gaps.forEach((place, gap) => {
      values[numbers[place]] = NaN;
      for (let mode = 0; mode < modes; mode++) missing[gap * modes + mode] = points[place * modes + mode];
    });
    return {
      missing,
      fill: (start, computed) => computed.forEach((value, at) => this.set(numbers[gaps[start + at]], value)),
      read: () => this.read(numbers),
    };
  }

  private set(number: number, value: number): void {
    if (Number.isNaN(this.values[number])) this.known++;
    this.values[number] = value;
  }

  private read(numbers: Int32Array): Float64Array {
    const found = new Float64Array(numbers.length);
    for (let place = 0; place < numbers.length; place++) found[place] = this.values[numbers[place]];
    return found;
  }

  private withRoom(): Float64Array {
    if (this.count > this.values.length) {
      const grown = new Float64Array(2 * this.count).fill(NaN, this.values.length);
      grown.set(this.values);
      this.values = grown;
    }
    return this.values;
  }
}

export class EntryCache implements CrossCache {
  private shelf = new Shelf([]);

  constructor(private readonly capacity: number) {}

  get size(): number {
    return this.shelf.known;
  }

  /** The first run decides which tensor the cache is for. */
  bind(sizes: readonly number[]): this {
    if (this.shelf.sizes.length === 0) this.shelf = new Shelf(sizes);
    const own = this.shelf.sizes;
    requireThat(own.join() === sizes.join(), "cache", `for sizes [${sizes.join(", ")}]`, `for [${own.join(", ")}]`);
    return this;
  }

  lookUp(points: Int32Array): LookUp {
    const found = this.shelf.lookUp(points);
    // Whoever still waits for values keeps the old shelf.
    if (this.shelf.count > this.capacity) this.shelf = new Shelf(this.shelf.sizes);
    return found;
  }
}
