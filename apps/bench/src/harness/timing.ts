/** Wall times of repeated runs, in seconds. */
export interface Timing {
  readonly median: number;
  readonly fastest: number;
  readonly slowest: number;
  readonly runs: number;
}

export interface TimingOptions {
  /** @defaultValue 5 */
  readonly runs?: number;
  /** Untimed runs that come first, to warm up the JIT compiler. @defaultValue 1 */
  readonly warmUps?: number;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

export function timingOf(seconds: readonly number[]): Timing {
  return {
    median: median(seconds),
    fastest: Math.min(...seconds),
    slowest: Math.max(...seconds),
    runs: seconds.length,
  };
}

/** Runs `work` once. */
export function stopwatch<Value>(work: () => Value): { value: Value; seconds: number } {
  const start = performance.now();
  const value = work();
  return { value, seconds: (performance.now() - start) / 1000 };
}

/** Times the candidates in turns, so that a drift in the machine's speed falls on all of them alike. */
export function timeInterleaved<Name extends string>(
  candidates: Record<Name, () => unknown>,
  { runs = 5, warmUps = 1 }: TimingOptions = {},
): Record<Name, Timing> {
  const names = Object.keys(candidates) as Name[];
  const rounds = Array.from({ length: warmUps + runs }, () => names.map((name) => stopwatch(candidates[name]).seconds));
  const timed = rounds.slice(warmUps);
  const entries = names.map((name, candidate) => [name, timingOf(timed.map((round) => round[candidate]))]);
  return Object.fromEntries(entries) as Record<Name, Timing>;
}

export function time(work: () => unknown, options: TimingOptions = {}): Timing {
  return timeInterleaved({ work }, options).work;
}
