import type { Read } from "../../input/fields";
import { refuse } from "../../input/input-error";
import { LIMITS } from "../../input/limits";
import { counted } from "../../input/phrases";
import { onePerAsset } from "../../input/read";
import { isList } from "../../input/readers";
import { datesUntil } from "../../time/dates-until";
import { doubtYears } from "../../time/doubts";
import { isSchedule, SAME_DATE, type Times } from "../../time/time";
import type { Timeline } from "../../time/timeline";
import type { Context } from "../product";
import { withoutPassedDates } from "./aged";
import { refuseContradictions } from "./contradictions";
import { doubtKnockIn, doubtsAbout } from "./doubts";
import { countsMissedCoupons } from "./states";
import { type AutocallableSpec, type AutocallableTerms, lastObservation, PER_OBSERVATION } from "./terms";
import { doubtUnits } from "./units";

const CALLS = "contract.callTimes";
const OBSERVATIONS = "contract.observationTimes";
const PAYMENTS = "contract.paymentTimes";

export function checkNote(given: Read<AutocallableSpec>, context: Context): AutocallableTerms {
  const { market, timeline, warnings } = context;
  const { maturity, memory = false, paymentTimes: payments, callTimes: calls, knockInTimes: knockIns, ...rest } = given;
  onePerAsset("contract.initialLevels", given.initialLevels, market.spots.length);
  const observationTimes = checkObservations(given, context);
  for (const name of PER_OBSERVATION) {
    const field = given[name];
    if (isList(field)) onePerObservation(`contract.${name}`, field.length, observationTimes, "entry", "entries");
  }
  const terms: AutocallableTerms = {
    ...rest,
    observationTimes,
    ...(payments && { paymentTimes: checkPayments(timeline.list(PAYMENTS, payments), observationTimes, timeline) }),
    ...(calls && { callTimes: checkCalls(calls, observationTimes, timeline) }),
    ...(knockIns && { knockInTimes: checkKnockIns(knockIns, observationTimes, timeline) }),
    ...(needsStrike(given) && { strike: 1 }),
    memory,
  };
  if (maturity !== undefined) checkMaturity(timeline.years("contract.maturity", maturity), given, terms, timeline);
  refuseContradictions(terms);
  const remaining = withoutPassedDates(terms, 0);
  checkStates(remaining);
  const lastGiven = isSchedule(given.observationTimes) ? given.observationTimes.to : given.observationTimes.at(-1);
  warnings.push(
    ...doubtYears(`The last of ${OBSERVATIONS}`, lastGiven),
    ...doubtsAbout(remaining),
    ...doubtUnits(terms, market.spots),
    ...doubtKnockIn(remaining, market.spots),
  );
  return remaining;
}

/** Above 1, a knock-in level with no other terms for maturity repays notional × W. Any such term stops the loss at 1. */
function needsStrike({
  knockInLevel,
  strike,
  gearing,
  participation,
  knockInTimes,
  knockedIn,
}: Read<AutocallableSpec>): boolean {
  const others = [gearing, participation, knockInTimes, knockedIn];
  return knockInLevel > 1 && strike === undefined && others.some((term) => term !== undefined);
}

/** Those that have passed are negative. */
function checkObservations(given: Read<AutocallableSpec>, { timeline, warnings }: Context): readonly number[] {
  const onStub = (): void =>
    void warnings.push(
      `${OBSERVATIONS}.to is not a whole number of periods after its start, so the last period is short. It still pays a full coupon.`,
    );
  const observationTimes = timeline.ascending(OBSERVATIONS, given.observationTimes, { onStub });
  const last = lastObservation({ observationTimes });
  if (last >= 0) return observationTimes;
  const field = isSchedule(given.observationTimes)
    ? `${OBSERVATIONS}.to`
    : `${OBSERVATIONS}[${observationTimes.length - 1}]`;
  return timeline.refusePassed(
    field,
    last,
    "The note has matured. Give later observations, or an earlier market.date.",
  );
}

function onePerObservation(
  field: string,
  count: number,
  observations: readonly number[],
  ...noun: [string, string?]
): void {
  if (count === observations.length) return;
  const fact = `has ${counted(count, ...noun)} for ${counted(observations.length, "observation")}`;
  refuse(field, `${fact}. Give one per observation, those that have passed included.`);
}

/** The observations on which the issuer may call, passed ones included. */
function checkCalls(calls: Times, observations: readonly number[], timeline: Timeline): number[] {
  const matched = timeline.list(CALLS, calls).flatMap((call, at) => {
    const nearest = observations.reduce((best, time) => (Math.abs(time - call) < Math.abs(best - call) ? time : best));
    if (Math.abs(nearest - call) <= SAME_DATE) return [nearest];
    if (call < 0) return [call];
    const fact = `${timeline.show(call)}, which is not one of ${OBSERVATIONS}`;
    const mend = `The nearest is ${timeline.show(nearest)}. Give only observations.`;
    return isSchedule(calls)
      ? refuse(CALLS, `reaches ${fact}. ${mend}`)
      : refuse(`${CALLS}[${at}]`, `is ${fact}. ${mend}`);
  });
  return [...new Set(matched)].sort((a, b) => a - b);
}

function checkKnockIns(
  knockIns: Times | "continuous",
  observationTimes: readonly number[],
  timeline: Timeline,
): number[] | "continuous" {
  if (knockIns === "continuous") return knockIns;
  return datesUntil(
    lastObservation({ observationTimes }),
    timeline,
    observationTimes,
  )("contract.knockInTimes", knockIns);
}

function checkStates(terms: AutocallableTerms): void {
  const [count, limit] = [terms.observationTimes.length, LIMITS.callableMemoryDates];
  if (count <= limit || !countsMissedCoupons(terms)) return;
  const fact = `has ${count} dates, over the limit of ${limit} for a note with both contract.memory and ${CALLS}`;
  refuse(OBSERVATIONS, `${fact}. Give fewer.`);
}

function checkPayments(payments: readonly number[], observations: readonly number[], timeline: Timeline): number[] {
  onePerObservation(PAYMENTS, payments.length, observations, "date");
  return payments.map((payment, at) => {
    if (payment > observations[at] - SAME_DATE) return Math.max(payment, observations[at]);
    const fact = `is ${timeline.show(payment)}, before its observation ${timeline.show(observations[at])}`;
    return refuse(`${PAYMENTS}[${at}]`, `${fact}. Give that date or a later one.`);
  });
}

/** Term sheets call the last payment the maturity, and a schedule's end may have moved to a business day. */
function checkMaturity(
  maturity: number,
  given: Read<AutocallableSpec>,
  terms: AutocallableTerms,
  timeline: Timeline,
): void {
  const last = lastObservation(terms);
  const scheduled = isSchedule(given.observationTimes) ? timeline.years(OBSERVATIONS, given.observationTimes.to) : last;
  if ([last, scheduled, terms.paymentTimes?.at(-1) ?? last].some((end) => Math.abs(maturity - end) <= SAME_DATE))
    return;
  const fact = `is ${timeline.show(maturity)}, but the note ends at its last observation, ${timeline.show(last)}`;
  refuse("contract.maturity", `${fact}. Remove it.`);
}
