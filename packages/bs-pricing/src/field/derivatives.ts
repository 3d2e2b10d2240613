/** A function of the spots and its derivatives in them, at a batch of points. */
export interface Derivatives {
  readonly value: Float64Array;
  /** `delta[asset][point]`. */
  readonly delta: readonly Float64Array[];
  /** `gamma[i][j][point]`. `gamma[i][j]` and `gamma[j][i]` are one array. */
  readonly gamma: readonly (readonly Float64Array[])[];
}

export function zeroDerivatives(assets: number, count: number): Derivatives {
  const memory = new Float64Array((count * (assets + 1) * (assets + 2)) / 2);
  let used = 0;
  const column = (): Float64Array => memory.subarray(used, (used += count));
  return { value: column(), delta: Array.from({ length: assets }, column), gamma: symmetric(assets, column) };
}

/** A symmetric table, with each pair's entry made once. */
export function symmetric<Entry>(size: number, entryOf: (i: number, j: number) => Entry): Entry[][] {
  const table = Array.from({ length: size }, () => new Array<Entry>(size));
  for (let i = 0; i < size; i++) for (let j = i; j < size; j++) table[i][j] = table[j][i] = entryOf(i, j);
  return table;
}

/** The distinct arrays of deltas and gammas, in a fixed order. */
export function greekColumns({ delta, gamma }: Pick<Derivatives, "delta" | "gamma">): Float64Array[] {
  return [...delta, ...gamma.flatMap((row, i) => row.slice(i))];
}
