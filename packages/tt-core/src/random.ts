/**
 * A seeded generator of numbers in [0, 1), with 53 random bits each (Doty-Humphrey's sfc32). Not for cryptography.
 *
 * @example
 * const random = createRandom(42);
 * const index = Math.floor(random() * size);
 */
export function createRandom(seed: number): () => number {
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, seed);
  const state = Int32Array.of(0x9e3779b9, bits.getInt32(0), bits.getInt32(4), 1);
  const nextWord = (): number => {
    const word = state[0] + state[1] + state[3]++;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + word;
    return word >>> 0;
  };
  // Nearby seeds start in nearby states, and need a few rounds to part.
  for (let round = 0; round < 20; round++) nextWord();
  return () => ((nextWord() >>> 5) * 2 ** 26 + (nextWord() >>> 6)) / 2 ** 53;
}
