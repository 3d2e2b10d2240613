const EMPTY = -1;
const FIRST_SLOTS = 2 ** 14;

/** Numbers distinct multi-indices in the order that they arrive: a hash table on typed arrays, with packed keys. */
export class PointTable {
  count = 0;
  /** The first mode of each 31-bit word of a key, and then the number of modes. */
  private readonly wordStarts: number[] = [0];
  private readonly key: Int32Array;
  private keys: Int32Array;
  private slots = new Int32Array(FIRST_SLOTS).fill(EMPTY);

  constructor(private readonly sizes: readonly number[]) {
    let range = 1;
    sizes.forEach((size, mode) => {
      if (range * size > 2 ** 31) {
        this.wordStarts.push(mode);
        range = 1;
      }
      range *= size;
    });
    this.key = new Int32Array(this.wordStarts.length);
    this.keys = new Int32Array((this.slots.length / 2) * this.key.length);
    this.wordStarts.push(sizes.length);
  }

  /** The number of each of some point-major indices, which is new where the point is. */
  numbersOf(points: Int32Array): Int32Array {
    const numbers = new Int32Array(points.length / this.sizes.length);
    for (let place = 0; place < numbers.length; place++) numbers[place] = this.add(points, place);
    return numbers;
  }

  private add(points: Int32Array, place: number): number {
    if (2 * this.count === this.slots.length) this.grow();
    this.pack(points, place);
    const slot = this.slotOf(this.key, 0);
    if (this.slots[slot] === EMPTY) {
      for (let word = 0; word < this.key.length; word++)
        this.keys[this.count * this.key.length + word] = this.key[word];
      this.slots[slot] = this.count++;
    }
    return this.slots[slot];
  }

  private pack(points: Int32Array, place: number): void {
    const { sizes, wordStarts, key } = this;
    const offset = place * sizes.length;
    for (let word = 0, mode = 0; word < key.length; word++) {
      let packed = 0;
      for (const end = wordStarts[word + 1]; mode < end; mode++) {
        packed = (Math.imul(packed, sizes[mode]) + points[offset + mode]) | 0;
      }
      key[word] = packed;
    }
  }

  /** The slot that holds the key at `offset`, or else the empty one where it belongs. */
  private slotOf(source: Int32Array, offset: number): number {
    const { slots, keys } = this;
    const words = this.key.length;
    let hash = 0;
    for (let word = 0; word < words; word++) {
      hash = Math.imul(hash ^ source[offset + word], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === EMPTY) return slot;
      let word = 0;
      while (word < words && keys[slots[slot] * words + word] === source[offset + word]) word++;
      if (word === words) return slot;
    }
  }

  private grow(): void {
    const keys = new Int32Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
    this.slots = new Int32Array(2 * this.slots.length).fill(EMPTY);
    for (let number = 0; number < this.count; number++)
      this.slots[this.slotOf(keys, number * this.key.length)] = number;
  }
}
