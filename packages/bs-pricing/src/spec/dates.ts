import { SAME_DATE } from "../products/age";
import type { ContractTerms } from "../products/terms";
import { refuse } from "../input/input-error";

export function maturityOf(terms: ContractTerms): number {
  return terms.payoff === "autocallable" ? Math.max(...terms.observationTimes) : terms.maturity;
}

/** Checks a list of dates against the maturity, and returns it ascending with each date once. */
export type DateReader = (field: string, times: readonly number[]) => number[];

/** A reader that gives one number to dates that differ by rounding, such as 0.3 and 3 × 0.1, in all the lists it sees. */
export function dateReader(maturity: number): DateReader {
  const slotOf = (time: number): number => Math.round(time / SAME_DATE);
  const known = new Map([0, maturity].map((time) => [slotOf(time), time]));
  const settle = (time: number): number => {
    const slot = slotOf(time);
    const same = known.get(slot) ?? known.get(slot - 1) ?? known.get(slot + 1);
    if (same === undefined) known.set(slot, time);
    return same ?? time;
  };
  return (field, times) => {
    const dates = times.map(settle);
    const at = dates.findIndex((time) => time > maturity);
    if (at >= 0) {
      refuse(
        `${field}[${at}]`,
        `is ${times[at]}, after the maturity ${maturity}. Give years from today, up to the maturity.`,
      );
    }
    return [...new Set(dates)].sort((a, b) => a - b);
  };
}
