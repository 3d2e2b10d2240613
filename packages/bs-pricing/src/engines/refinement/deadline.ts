/** Ends the work in hand. Whoever holds the best result so far catches it. */
export class OutOfTime extends Error {}

/** The end of a budget. Nothing else looks at the clock, so the same input gives the same output unless it is reached. */
export interface Deadline {
  /** Seconds since the start. */
  readonly elapsed: () => number;
  /** Seconds that remain; never quite zero, so that a solve which is given them still makes its first, cheap run. */
  readonly left: () => number;
  readonly isOver: () => boolean;
  /** @throws OutOfTime once it is over. */
  readonly check: () => void;
  /** For the work without which there is no result. @throws OutOfTime once a short grace is over too. */
  readonly checkGrace: () => void;
}

const LEAST_SECONDS = 1e-3;
/** A run ends within 1.2 times its budget plus a second. The grace leaves half of that for starting up and reporting. */
const GRACE = { ofBudget: 1.1, seconds: 0.4 };

/** `started` is a reading of `performance.now()`. */
export function deadlineAfter(budget: number, started = performance.now()): Deadline {
  const elapsed = (): number => (performance.now() - started) / 1000;
  const isOver = (): boolean => elapsed() > budget;
  return {
    elapsed,
    left: () => Math.max(budget - elapsed(), Math.min(budget, LEAST_SECONDS)),
    isOver,
    check() {
      if (isOver()) throw new OutOfTime();
    },
    checkGrace() {
      if (elapsed() > GRACE.ofBudget * budget + GRACE.seconds) throw new OutOfTime();
    },
  };
}

/** The work's result, or `undefined` if its deadline came first. */
export function inTime<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}
