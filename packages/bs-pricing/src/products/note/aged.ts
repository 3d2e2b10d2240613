import { agedTime, timesAhead } from "../../time/time";
import { type AutocallableTerms, canPayPremium, numbersIn, PER_OBSERVATION } from "./terms";

/** The note seen `elapsed` years on. The first observation to pass is taken to have paid all that was owed. */
export function agedNote(terms: AutocallableTerms, elapsed: number): AutocallableTerms {
  const aged = withoutPassedDates(terms, elapsed);
  return aged.observationTimes.length < terms.observationTimes.length ? without(aged, "couponsOwed") : aged;
}

/** An observation that has passed drops out of every list, even if it is still to be paid. */
export function withoutPassedDates(terms: AutocallableTerms, elapsed: number): AutocallableTerms {
  const { paymentTimes, callTimes, knockInTimes } = terms;
  const observationTimes = timesAhead(terms.observationTimes, elapsed);
  const passed = terms.observationTimes.length - observationTimes.length;
  const lists = PER_OBSERVATION.flatMap((name) => {
    const field = terms[name];
    return typeof field === "object" && field !== null ? [[name, field.slice(passed)] as const] : [];
  });
  return withoutSpentTerms({
    ...terms,
    ...Object.fromEntries(lists),
    observationTimes,
    ...(paymentTimes && { paymentTimes: paymentTimes.slice(passed).map((time) => agedTime(time, elapsed)) }),
    ...(callTimes && { callTimes: timesAhead(callTimes, elapsed) }),
    ...(typeof knockInTimes === "object" && { knockInTimes: timesAhead(knockInTimes, elapsed) }),
  });
}

/** What is left must pass the checks again, as it does when a saved surface is opened. */
function withoutSpentTerms(terms: AutocallableTerms): AutocallableTerms {
  const empty = (["callTimes", "knockInTimes"] as const).filter((name) => terms[name]?.length === 0);
  const unpayable = numbersIn(terms.autocallPremium).some((premium) => premium > 0) && !canPayPremium(terms);
  return unpayable ? without(terms, ...empty, "autocallPremium") : without(terms, ...empty);
}

function without(terms: AutocallableTerms, ...names: readonly (keyof AutocallableTerms)[]): AutocallableTerms {
  const kept = Object.entries(terms).filter(([key]) => !names.some((name) => name === key));
  return Object.fromEntries(kept) as AutocallableTerms;
}
