import type { AutocallableTerms } from "@fullgrid/references";

/** The end of a time step. */
export interface StepEnd {
  readonly time: number;
  /** The coarsest level of refinement that stops here. Each level halves the longest step. */
  readonly level: number;
  /** Whether Sobol points fix the Brownian motion here. */
  readonly bridged: boolean;
  readonly knockIn: boolean;
  readonly observed: boolean;
}

/** The longest step of level 0, in years. */
const COARSEST_STEP = 0.25;

/** Steps shrink with √t in the first year, where a skew is steepest, down to this share of the longest. */
const FINEST_GRADING = 1 / 16;

/** A date is bridged after this many years or steps. Closer ones cost more than the variance that they remove. */
const BRIDGE_SPACING = { years: 0.2, steps: 8 };

/** Times that differ by less than this are one date, written with different rounding. */
const SAME_TIME = 1e-7;

/** Every step's end up to the level `finest`, in order. */
export function timelineOf({ observationTimes, knockInTimes = [] }: AutocallableTerms, finest: number): StepEnd[] {
  const fixings = knockInTimes === "continuous" ? [] : knockInTimes;
  const events = [...observationTimes, ...fixings.filter((time) => !includesTime(observationTimes, time))]
    .filter((time) => time > 0)
    .sort((a, b) => a - b);
  const ends = events.flatMap((time, k) => [...cutsOf(events[k - 1] ?? 0, time, 0, finest), { time, level: 0 }]);
  let [lastBridged, steps] = [0, 0];
  return ends.map(({ time, level }, k) => {
    const observed = observationTimes.includes(time);
    const due = level === 0 && (++steps >= BRIDGE_SPACING.steps || time >= lastBridged + BRIDGE_SPACING.years);
    const bridged = observed || due;
    if (bridged) [lastBridged, steps] = [time, 0];
    const knockIn = knockInTimes === "continuous" || k === ends.length - 1 || includesTime(fixings, time);
    return { time, level, bridged, knockIn, observed };
  });
}

/** Halves an interval until its parts are short enough, so that each level's dates include the coarser ones. */
function cutsOf(from: number, to: number, level: number, finest: number): Pick<StepEnd, "time" | "level">[] {
  if (level > finest) return [];
  const grading = Math.min(1, Math.max(FINEST_GRADING, Math.sqrt(to)));
  if (to - from <= (grading * COARSEST_STEP) / 2 ** level + SAME_TIME) return cutsOf(from, to, level + 1, finest);
  const time = (from + to) / 2;
  return [...cutsOf(from, time, level, finest), { time, level }, ...cutsOf(time, to, level, finest)];
}

function includesTime(times: readonly number[], time: number): boolean {
  return times.some((each) => Math.abs(each - time) < SAME_TIME);
}
