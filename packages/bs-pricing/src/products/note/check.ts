import { doubtPercent, type Read } from "../../input/fields";
import { refuse } from "../../input/input-error";
import { counted } from "../../input/phrases";
import { onePerAsset } from "../../input/read";
import { isSchedule, SAME_DATE } from "../../time/time";
import type { Timeline } from "../../time/timeline";
import type { Context } from "../product";
import { agedNote, type AutocallableSpec, type AutocallableTerms } from "./terms";

/** A call level above this is possible, but more likely a percentage without its sign. */
const USUAL_LEVEL = 10;

const OBSERVATIONS = "contract.observationTimes";
const PAYMENTS = "contract.paymentTimes";

export function checkNote(given: Read<AutocallableSpec>, context: Context): AutocallableTerms {
  const { market, timeline, warnings } = context;
  const { maturity, memory = false, paymentTimes: payments, ...rest } = given;
  onePerAsset("contract.initialLevels", given.initialLevels, market.spots.length);
  const onStub = (): void =>
    void warnings.push(
      `${OBSERVATIONS}.to is not a whole number of periods after its start, so the last period is short. It still pays a full coupon.`,
    );
  const observationTimes = timeline.ascending(OBSERVATIONS, given.observationTimes, { onStub });
  const paymentTimes = payments && checkPayments(timeline.list(PAYMENTS, payments), observationTimes, timeline);
  const terms = { ...rest, observationTimes, ...(paymentTimes && { paymentTimes }), memory };

  const last = observationTimes[observationTimes.length - 1];
  if (last < 0) {
    const field = isSchedule(given.observationTimes)
      ? `${OBSERVATIONS}.to`
      : `${OBSERVATIONS}[${observationTimes.length - 1}]`;
    timeline.refusePassed(field, last, "The note has matured. Give later observations, or an earlier market.date.");
  }
  if (maturity !== undefined) checkMaturity(timeline.years("contract.maturity", maturity), given, terms, timeline);
  warnings.push(...doubtPercent("contract.autocallLevel", terms.autocallLevel, USUAL_LEVEL));
  return observationTimes[0] < 0 ? agedNote(terms, 0) : terms;
}

function checkPayments(payments: readonly number[], observations: readonly number[], timeline: Timeline): number[] {
  if (payments.length !== observations.length) {
    const fact = `has ${counted(payments.length, "date")} for ${counted(observations.length, "observation")}`;
    refuse(PAYMENTS, `${fact}. Give one per observation, those that have passed included.`);
  }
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
  const last = terms.observationTimes[terms.observationTimes.length - 1];
  const scheduled = isSchedule(given.observationTimes) ? timeline.years(OBSERVATIONS, given.observationTimes.to) : last;
  if ([last, scheduled, terms.paymentTimes?.at(-1) ?? last].some((end) => Math.abs(maturity - end) <= SAME_DATE))
    return;
  const fact = `is ${timeline.show(maturity)}, but the note ends at its last observation, ${timeline.show(last)}`;
  refuse("contract.maturity", `${fact}. Remove it.`);
}
