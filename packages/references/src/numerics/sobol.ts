import type { Random } from "./random";
import { SOBOL_TABLE } from "./sobol-table";

const BITS = 32;
const RESOLUTION = 2 ** -BITS;
const MAX_DIMENSIONS = SOBOL_TABLE.length + 1;

let directions: Int32Array | undefined;

/**
 * A Sobol sequence under Owen's nested scrambling, by the hash of Burley (2020). Each call writes the next point.
 * Coordinates past the table's end are pseudo-random.
 */
export function scrambledSobol(dimensions: number, random: Random): (point: Float64Array) => void {
  const table = (directions ??= reversedDirections());
  const tabled = Math.min(dimensions, MAX_DIMENSIONS);
  const seeds = Int32Array.from({ length: tabled }, () => random() * 2 ** BITS);
  const state = new Int32Array(tabled);
  let index = 0;
  return (point) => {
    index++;
    const row = (31 - Math.clz32(index & -index)) * MAX_DIMENSIONS;
    for (let k = 0; k < tabled; k++) {
      point[k] = ((reverseBits(scramble(state[k], seeds[k])) >>> 0) + 0.5) * RESOLUTION;
      state[k] ^= table[row + k];
    }
    for (let k = tabled; k < dimensions; k++) point[k] = random();
  };
}

/** Each bit changes by a function of the lower bits alone, which is why the state is kept reversed. */
function scramble(bits: number, seed: number): number {
  let x = (bits + seed) | 0;
  x ^= Math.imul(x, 0x6c50b47c);
  x ^= Math.imul(x, 0xb82f1e52);
  x ^= Math.imul(x, 0xc7afe638);
  return x ^ Math.imul(x, 0x8d22f6e6);
}

function reverseBits(bits: number): number {
  let x = ((bits >>> 1) & 0x55555555) | ((bits & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}

/** `table[bit · MAX_DIMENSIONS + dimension]`, by the recurrence of Bratley and Fox (1988). */
function reversedDirections(): Int32Array {
  const table = new Int32Array(BITS * MAX_DIMENSIONS);
  for (let bit = 0; bit < BITS; bit++) table[bit * MAX_DIMENSIONS] = 1 << bit;
  SOBOL_TABLE.forEach(([polynomial, ...initial], row) => {
    const degree = initial.length;
    const numbers = initial.map((m, bit) => m << (BITS - 1 - bit));
    for (let bit = degree; bit < BITS; bit++) {
      let next = numbers[bit - degree] >>> degree;
      for (let k = 1; k <= degree; k++) if ((polynomial >>> (degree - k)) & 1) next ^= numbers[bit - k];
      numbers.push(next);
    }
    numbers.forEach((number, bit) => (table[bit * MAX_DIMENSIONS + row + 1] = reverseBits(number)));
  });
  return table;
}
