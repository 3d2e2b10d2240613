import { inTime } from "./deadline";
import type { Obstacle, StopReason } from "./stop";

/** What an engine makes of its runs so far. */
export interface Estimate {
  /** The largest error at any probe, as a share of what the tolerance is relative to. */
  readonly error: number;
  /** Enough runs stand behind `error` that they cannot all agree by luck. */
  readonly trusted: boolean;
  /** More runs cost so little that they are worth making even within the tolerance. */
  readonly wantsMargin?: boolean;
}

/** An engine's part in refinement. */
export interface Refiner<Own extends Estimate> {
  /** From the runs that finish whatever the budget, so that there is always a result. */
  readonly first: Own;
  /** Does the next piece of work, or says why none can help. It may throw `OutOfTime`. */
  readonly improve: (latest: Own) => Own | Obstacle;
  /** Whether an estimate that misses the tolerance should be reported in place of an earlier one. */
  readonly supersedes: (later: Own, earlier: Own) => boolean;
}

export interface Refined<Own extends Estimate> {
  readonly estimate: Own;
  readonly stop: StopReason;
}

/** Refines until a trusted estimate is within the tolerance. Short of that, it returns the best and what stopped it. */
export function refine<Own extends Estimate>(
  { first, improve, supersedes }: Refiner<Own>,
  tolerance: number,
): Refined<Own> {
  let best: Own | undefined;
  for (let latest = first; ;) {
    const converged = latest.trusted && latest.error <= tolerance;
    if (converged && !latest.wantsMargin) return { estimate: latest, stop: "converged" };
    if (!converged && (!best || supersedes(latest, best))) best = latest;
    const next = inTime(() => improve(latest)) ?? "budget";
    if (typeof next !== "string") latest = next;
    else return converged || !best ? { estimate: latest, stop: "converged" } : { estimate: best, stop: next };
  }
}
