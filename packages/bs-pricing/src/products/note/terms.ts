import type { Fraction } from "../../input/fields";
import { agedTime, type Time, type Times, timesAhead } from "../../time/time";

/** A worst-of autocallable note. Its three levels are fractions of `initialLevels`. */
export interface AutocallableSpec {
  readonly payoff: "autocallable";
  readonly notional: number;
  readonly initialLevels: readonly number[];
  /** Ascending. Dates before `market.date` have passed, and drop out. */
  readonly observationTimes: Times;
  /** When each observation's amounts are paid: one per observation. @defaultValue the observation */
  readonly paymentTimes?: Times;
  readonly autocallLevel: Fraction;
  readonly couponLevel: Fraction;
  /** An amount, not a rate. */
  readonly coupon: number;
  /** @defaultValue false */
  readonly memory?: boolean;
  readonly knockInLevel: Fraction;
  /** If given, it must be the last observation or the last payment. */
  readonly maturity?: Time;
}

/** A worst-of autocallable note. Its levels are fractions of `initialLevels`; its last observation is its maturity. */
export interface AutocallableTerms {
  readonly payoff: "autocallable";
  readonly notional: number;
  readonly initialLevels: readonly number[];
  readonly observationTimes: readonly number[];
  /** One per observation. Absent if each is paid on its own date. */
  readonly paymentTimes?: readonly number[];
  readonly autocallLevel: number;
  readonly couponLevel: number;
  readonly coupon: number;
  readonly memory: boolean;
  readonly knockInLevel: number;
}

/** The note seen `elapsed` years on. An observation that has passed drops out of every list, even if it is still to be paid. */
export function agedNote(terms: AutocallableTerms, elapsed: number): AutocallableTerms {
  const observationTimes = timesAhead(terms.observationTimes, elapsed);
  const payments = terms.paymentTimes?.slice(terms.observationTimes.length - observationTimes.length);
  return {
    ...terms,
    observationTimes,
    ...(payments && { paymentTimes: payments.map((time) => agedTime(time, elapsed)) }),
  };
}
