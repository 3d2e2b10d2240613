import { refuse } from "../input/input-error";
import { LIMITS } from "../input/limits";
import { counted } from "../input/phrases";
import { countUpTo } from "../numerics/interpolation";
import { doubtPillars } from "../time/doubts";
import type { Times } from "../time/time";
import type { Timeline } from "../time/timeline";

/** What every check of one part of a market needs. */
export interface Checking {
  readonly timeline: Timeline;
  readonly warnings: string[];
}

/** Quotes against time, as a spec gives them. */
interface Pillars<Value> {
  readonly times: Times;
  /** The key of the values, and what one of them is called. */
  readonly key: string;
  readonly entry: string;
  readonly values: readonly Value[];
}

/** The pillars in years, with their values. Those on or before today are left out, with a warning. */
export function pillarsAhead<Value>(
  field: string,
  { times, key, entry, values }: Pillars<Value>,
  { timeline, warnings }: Checking,
): { times: number[]; values: Value[]; passed: number } {
  const years = timeline.ascending(`${field}.times`, times, { limit: LIMITS.pillars });
  if (values.length !== years.length) {
    const fact = `has ${counted(values.length, entry)} for ${counted(years.length, "time")}`;
    refuse(`${field}.${key}`, `${fact}. Give one ${entry} per time.`);
  }
  warnings.push(...doubtPillars(`${field}.times`, times));
  const passed = countUpTo(years, 0);
  const last = passed > 0 ? timeline.show(years[passed - 1]) : "";
  if (passed === years.length)
    refuse(`${field}.times`, `ends at ${last}, so none lies after today. Give newer quotes.`);
  if (passed > 0) {
    warnings.push(
      `${field}.times has ${counted(passed, "time")} on or before today, up to ${last}. Only the later ones are used.`,
    );
  }
  return { times: years.slice(passed), values: values.slice(passed), passed };
}
