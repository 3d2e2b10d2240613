import { onTestFinished, vi } from "vitest";

/** For the rest of a test, the clock gains so many milliseconds whenever it is read. Gives the seconds that it shows. */
export function useCountingClock(gain: number): () => number {
  let now = 0;
  const spy = vi.spyOn(performance, "now").mockImplementation(() => (now += gain));
  onTestFinished(() => spy.mockRestore());
  return () => now / 1000;
}
