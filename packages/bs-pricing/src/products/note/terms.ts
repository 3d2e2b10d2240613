import type { ByName, Fraction } from "../../input/fields";
import type { Time, Times } from "../../time/time";

/**
 * An autocallable note: a phoenix, a snowball, a reverse convertible and their like. Its levels are tested against W,
 * which is made of each spot over its initial level. A list has one entry per observation, passed ones included.
 */
export interface AutocallableSpec {
  readonly payoff: "autocallable";
  readonly notional: number;
  readonly initialLevels: readonly number[] | ByName<number>;
  /** W is the least of spot / initial level, the greatest, or their weighted mean. @defaultValue "min" */
  readonly underlying?: "min" | "max" | "basket" | "worst-of" | "best-of";
  /** For `basket`. They are divided by their sum. @defaultValue equal weights */
  readonly weights?: readonly Fraction[] | ByName<Fraction>;
  /** Ascending. Dates before `market.date` have passed, and drop out. */
  readonly observationTimes: Times;
  /** When each observation's amounts are paid: one per observation. @defaultValue the observation */
  readonly paymentTimes?: Times;
  /** `null` for no call. */
  readonly autocallLevel: Fraction | null | readonly (Fraction | null)[];
  /** An amount paid with the notional on a call, the issuer's included. @defaultValue 0 */
  readonly autocallPremium?: number | readonly number[];
  /** The observations on which the issuer may redeem the note. */
  readonly callTimes?: Times;
  /** 0 makes the coupon unconditional. */
  readonly couponLevel: Fraction | readonly Fraction[];
  /** An amount, not a rate. */
  readonly coupon: number | readonly number[];
  /** @defaultValue false */
  readonly memory?: boolean;
  readonly knockInLevel: Fraction;
  /** The last observation always counts. @defaultValue the last observation */
  readonly knockInTimes?: Times | "continuous";
  /** After a knock-in the loss is min(gearing × (strike − W)⁺, 1) of the notional. @defaultValue 1 */
  readonly strike?: Fraction;
  /** @defaultValue 1 / strike */
  readonly gearing?: Fraction;
  /** The gain at maturity is participation × min((W − 1)⁺, cap) of the notional. @defaultValue 0 */
  readonly participation?: Fraction;
  readonly cap?: Fraction;
  /** An amount paid at maturity if the note was neither called nor knocked in. @defaultValue 0 */
  readonly finalPremium?: number;
  /** The amount in the note's memory today. @defaultValue 0 */
  readonly couponsOwed?: number;
  /** Whether it has knocked in already. @defaultValue false */
  readonly knockedIn?: boolean;
  /** Added to the rate, for discounting only. @defaultValue 0 */
  readonly creditSpread?: Fraction;
  /** If given, it must be the last observation or the last payment. */
  readonly maturity?: Time;
}

/**
 * An autocallable note, with the fields of `AutocallableSpec`. Times are years from today, and the last observation is
 * its maturity. A list has one entry per observation. An optional field that was not given stays absent.
 */
export interface AutocallableTerms {
  readonly payoff: "autocallable";
  readonly notional: number;
  readonly initialLevels: readonly number[];
  readonly underlying?: "min" | "max" | "basket";
  readonly weights?: readonly number[];
  readonly observationTimes: readonly number[];
  /** One per observation. Absent if each is paid on its own date. */
  readonly paymentTimes?: readonly number[];
  readonly autocallLevel: number | null | readonly (number | null)[];
  readonly autocallPremium?: number | readonly number[];
  /** Each is one of `observationTimes`. */
  readonly callTimes?: readonly number[];
  readonly couponLevel: number | readonly number[];
  readonly coupon: number | readonly number[];
  readonly memory: boolean;
  readonly knockInLevel: number;
  /** Ascending. The last observation counts, listed or not. */
  readonly knockInTimes?: readonly number[] | "continuous";
  readonly strike?: number;
  readonly gearing?: number;
  readonly participation?: number;
  readonly cap?: number;
  readonly finalPremium?: number;
  readonly couponsOwed?: number;
  readonly knockedIn?: boolean;
  readonly creditSpread?: number;
}

/** The fields that take one value, or a list with one per observation. */
export const PER_OBSERVATION = ["autocallLevel", "autocallPremium", "couponLevel", "coupon"] as const;

/** Such a field's value on one observation. */
export function entryAt<Entry extends number | null>(field: Entry | readonly Entry[], at: number): Entry {
  return typeof field === "object" && field !== null ? field[at] : field;
}

/** The numbers in such a field. */
export function numbersIn(field: AutocallableTerms["autocallLevel"] | undefined): number[] {
  return [field].flat().filter((entry) => typeof entry === "number");
}

export function lastObservation({ observationTimes }: Pick<AutocallableTerms, "observationTimes">): number {
  return observationTimes[observationTimes.length - 1];
}

/** Whether a premium goes with any date on which a level or the issuer can call the note. */
export function canPayPremium(terms: AutocallableTerms): boolean {
  const { observationTimes, autocallLevel, autocallPremium = 0, callTimes = [] } = terms;
  return observationTimes.some(
    (time, at) => entryAt(autocallPremium, at) > 0 && (entryAt(autocallLevel, at) !== null || callTimes.includes(time)),
  );
}

/** Infinity if there is no call on the last observation. */
export function lastCallLevel({ autocallLevel, observationTimes }: AutocallableTerms): number {
  return entryAt(autocallLevel, observationTimes.length - 1) ?? Infinity;
}
