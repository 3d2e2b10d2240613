import { annual, doubtPercent, type Fraction, optional, type Read, USUAL_RATE } from "../../input/fields";
import { refuse } from "../../input/input-error";
import { LIMITS } from "../../input/limits";
import { brief, counted } from "../../input/phrases";
import { described, either, fraction, isKeyed, keyed, list, type Reader } from "../../input/readers";
import { countUpTo, piecewiseLinear } from "../../numerics/interpolation";
import { doubtPillars } from "../../time/doubts";
import { times } from "../../time/fields";
import type { Times } from "../../time/time";
import type { Timeline } from "../../time/timeline";
import { type Curve, forwardRatesOf } from "./curve";

/** Rates against time: `times`, and one of the other two. */
export interface CurveSpec {
  /** The pillars, ascending. */
  readonly times: Times;
  /** Annual, continuously compounded. */
  readonly zeroRates?: readonly Fraction[];
  readonly discountFactors?: readonly Fraction[];
}

/** One rate or yield for all times, or a curve. */
export function rateOrCurve(what: string): Reader<number | Read<CurveSpec>> {
  return either(annual(what), curve(), isKeyed);
}

export function checkRate(
  field: string,
  given: number | Read<CurveSpec>,
  timeline: Timeline,
  warnings: string[],
): number | Curve {
  if (typeof given !== "number") return checkCurve(field, given, timeline, warnings);
  warnings.push(...doubtPercent(field, given, USUAL_RATE));
  return given;
}

function curve(): Reader<Read<CurveSpec>> {
  const perPillar = (entry: Reader<number>, what: string): Reader<number[]> =>
    list(entry, `${what}, one per pillar`, 1, LIMITS.pillars);
  return keyed({
    times: described("The pillars, ascending.", times(1, LIMITS.pillars)),
    zeroRates: optional("Annual, continuously compounded.", perPillar(annual("rate"), "rates")),
    discountFactors: optional(
      "In place of zeroRates.",
      perPillar(fraction("a discount factor above zero, such as 0.97", { above: 0 }), "discount factors"),
    ),
  });
}

/** Checks a curve, and returns it with its pillars in years, without those that have passed. */
function checkCurve(field: string, given: Read<CurveSpec>, timeline: Timeline, warnings: string[]): Curve {
  const { zeroRates, discountFactors } = given;
  const values = zeroRates ?? discountFactors;
  if (!values) refuse(field, "has times but no values. Give zeroRates or discountFactors.");
  if (zeroRates && discountFactors) refuse(field, "has both zeroRates and discountFactors. Remove one.");
  const place = `${field}.${zeroRates ? "zeroRates" : "discountFactors"}`;
  const pillars = timeline.ascending(`${field}.times`, given.times, { limit: LIMITS.pillars });
  if (values.length !== pillars.length) {
    const fact = `has ${counted(values.length, "entry", "entries")} for ${counted(pillars.length, "pillar")}`;
    refuse(place, `${fact}. Give one per pillar.`);
  }
  warnings.push(...doubtPillars(`${field}.times`, given.times));
  const passed = countUpTo(pillars, 0);
  const lastPassed = passed > 0 ? timeline.show(pillars[passed - 1]) : "";
  if (passed === pillars.length) {
    refuse(`${field}.times`, `ends at ${lastPassed}, so no pillar lies after today. Give a newer curve.`);
  }
  if (passed > 0 && !(discountFactors?.[0] === 1 && pillars[0] === 0)) {
    // With no date the curve cannot have aged, so this is a slip.
    if (discountFactors && !timeline.dateOf(0))
      refuse(`${place}[0]`, `is ${values[0]}, but today's must be 1. Correct it.`);
    const reading = zeroRates ? "zero rates count from today" : "discount factors are divided by today's";
    warnings.push(
      `${field}.times has ${counted(passed, "pillar")} on or before today, up to ${lastPassed}. Only the later ones are used, and their ${reading}.`,
    );
  }
  const checked = zeroRates
    ? { times: pillars.slice(passed), zeroRates: zeroRates.slice(passed) }
    : { times: pillars.slice(passed), discountFactors: rolledToToday(pillars, values).slice(passed) };
  warnings.push(...checkForwardRates(checked, (pillar) => `${place}[${passed + pillar}]`));
  return checked;
}

/** Discount factors that were built on an earlier day, as seen from today. */
function rolledToToday(pillars: readonly number[], factors: readonly number[]): number[] {
  const today = pillars[0] > 0 ? 1 : Math.exp(piecewiseLinear(pillars, 0, (pillar) => Math.log(factors[pillar])));
  return factors.map((factor) => factor / today);
}

/** A slip in one pillar shows as a wild forward rate beside it. Returns the warnings. */
function checkForwardRates(checked: Curve, placeOf: (pillar: number) => string): string[] {
  const forwards = forwardRatesOf(checked);
  const [impossible, doubtful] = [1, USUAL_RATE].map((most) => forwards.findIndex((rate) => !(Math.abs(rate) < most)));
  const complaint = (pillar: number): string =>
    `gives a forward rate of ${brief(100 * forwards[pillar], 4)}% up to its pillar. Check it, its time, and the pillar before. Write 4% or 0.04 for four percent, and 0.97 or 97% for a discount factor.`;
  if (impossible >= 0) refuse(placeOf(impossible), complaint(impossible));
  return doubtful >= 0 ? [`${placeOf(doubtful)} ${complaint(doubtful)}`] : [];
}
