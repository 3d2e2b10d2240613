// Other values that fit as well, which the slopes at the fit do not show.
import { inTime } from "../engines/refinement/deadline";
import type { Job, Values } from "./pricer";
import type { CheckedQuote } from "./quotes";
import { axisOf, sampleAt, sideOf } from "./survey";

/** A parameter's values that are just too far from the fit for it to count as determined. */
function neighboursOf(value: number, { unknowns: { vagueAt, lowest, highest } }: Job): number[] {
  return [value - vagueAt(value), value + vagueAt(value)].filter((level) => level >= lowest && level <= highest);
}

/** Whether the quotes are met as well some way off along a parameter. The fit may be at the very edge of such a plateau. */
export function isOnPlateau(quotes: readonly CheckedQuote[], values: Values, along: number, job: Job): boolean {
  const fits = (level: number): boolean =>
    sampleAt(quotes, values.with(along, level), job).every((sample, at) => sideOf(sample, quotes[at], job) === 0);
  return inTime(() => neighboursOf(values[along], job).some(fits)) ?? true;
}

/** The ranges, away from the fit of a single parameter, in which another value gives a single quote. */
export function otherRootsOf(quote: CheckedQuote, [value]: Values, job: Job): [from: number, to: number][] {
  const line = axisOf([value], 0, job, neighboursOf(value, job));
  const sided = (inTime(() => line.flatMap((values) => sampleAt([quote], values, job))) ?? [])
    .map((sample) => ({ level: sample.values[0], side: sideOf(sample, quote, job) }))
    .filter(({ level, side }) => side !== 0 && level !== value);
  return sided.slice(1).flatMap(({ level, side }, at): [number, number][] => {
    const before = sided[at];
    return side === before.side || (before.level < value && value < level) ? [] : [[before.level, level]];
  });
}
