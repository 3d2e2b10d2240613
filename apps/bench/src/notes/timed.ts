import { median } from "../harness";

/** What one pricer gave for one piece of work. */
export interface Answer {
  /** At today's spots, or in each scenario. */
  readonly prices: readonly number[];
  readonly deltas?: readonly number[];
  /** CPU time. */
  readonly seconds: number;
}

/** A time is the median of as many runs as start within this CPU time, up to this many. */
const REPEATS = { seconds: 3, runs: 5 };

export function repeated<Result extends Answer>(run: () => Result): Result {
  const results = [run()];
  const spent = (): number => results.reduce((total, { seconds }) => total + seconds, 0);
  while (results.length < REPEATS.runs && spent() < REPEATS.seconds) results.push(run());
  return { ...results[0], seconds: median(results.map(({ seconds }) => seconds)) };
}
