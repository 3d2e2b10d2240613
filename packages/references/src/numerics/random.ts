/** A stream of uniform numbers strictly between 0 and 1. */
export type Random = () => number;

/** Chris Doty-Humphrey's small fast counting generator (sfc32). Each `stream` of a seed is independent of the others. */
export function createRandom(seed: number, stream = 0): Random {
  const state = Int32Array.of(0x9e3779b9, seed, stream, 1);
  const next = (): number => {
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return ((result >>> 0) + 0.5) / 2 ** 32;
  };
  for (let i = 0; i < 20; i++) next();
  return next;
}
