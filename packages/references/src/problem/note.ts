import { sum } from "../numerics/vectors";
import type { AutocallableTerms } from "../types";

/** A note with every default filled in, and one entry per observation in each list of levels or amounts. */
export interface Note extends Required<Omit<AutocallableTerms, PerObservation | "callTimes">> {
  /** Infinite where there is no automatic call. */
  readonly autocallLevels: readonly number[];
  readonly autocallPremiums: readonly number[];
  readonly couponLevels: readonly number[];
  readonly coupons: readonly number[];
  /** Whether the issuer may call. */
  readonly callable: readonly boolean[];
  /**
   * A note with no terms for its loss, knocked in at maturity, pays notional × W. Under a knock-in level above 1 that
   * may be more than the notional.
   */
  readonly deliversAbovePar: boolean;
}

type PerObservation = "autocallLevel" | "autocallPremium" | "couponLevel" | "coupon";

/** In years: a thirtieth of a second. Times that differ by less were rounded differently. */
const SAME_DATE = 1e-9;
/** A performance that misses a level by this share of it is on the level, but for rounding. */
export const LEVEL_ROUNDING = 1e-13;

export function noteOf(terms: AutocallableTerms): Note {
  const { observationTimes, initialLevels, knockInTimes = [], callTimes = [], strike = 1 } = terms;
  const { weights = initialLevels.map(() => 1) } = terms;
  const each = <Entry>(given: Entry | readonly Entry[]): readonly Entry[] =>
    Array.isArray(given) ? given : observationTimes.map(() => given as Entry);
  const snapped = (time: number): number => observationTimes.find((other) => isSameDate(other, time)) ?? time;
  const lossTerms = [terms.strike, terms.gearing, terms.participation, terms.knockInTimes, terms.knockedIn];
  return {
    payoff: "autocallable",
    notional: terms.notional,
    initialLevels,
    underlying: terms.underlying ?? "min",
    weights: weights.map((weight) => weight / sum(weights)),
    observationTimes,
    paymentTimes: terms.paymentTimes ?? observationTimes,
    autocallLevels: each(terms.autocallLevel).map((level) => level ?? Infinity),
    autocallPremiums: each(terms.autocallPremium ?? 0),
    callable: observationTimes.map((time) => callTimes.some((call) => isSameDate(call, time))),
    couponLevels: each(terms.couponLevel),
    coupons: each(terms.coupon),
    memory: terms.memory,
    knockInLevel: terms.knockInLevel,
    knockInTimes:
      knockInTimes === "continuous"
        ? knockInTimes
        : [...new Set([...knockInTimes.map(snapped), ...observationTimes.slice(-1)])].sort((a, b) => a - b),
    strike,
    gearing: terms.gearing ?? 1 / strike,
    participation: terms.participation ?? 0,
    cap: terms.cap ?? Infinity,
    finalPremium: terms.finalPremium ?? 0,
    couponsOwed: terms.couponsOwed ?? 0,
    knockedIn: terms.knockedIn ?? false,
    creditSpread: terms.creditSpread ?? 0,
    deliversAbovePar: lossTerms.every((term) => term === undefined),
  };
}

export function isSameDate(a: number, b: number): boolean {
  return Math.abs(a - b) <= SAME_DATE;
}

export function reaches(performance: number, level: number): boolean {
  return performance >= level * (1 - LEVEL_ROUNDING);
}

/** W, from the log-spots that start at `offset`. */
export function performanceOf({
  underlying,
  initialLevels,
  weights,
}: Note): (logSpots: ArrayLike<number>, offset: number) => number {
  const logInitial = Float64Array.from(initialLevels, Math.log);
  const side = underlying === "max" ? -1 : 1;
  return (logSpots, offset) => {
    if (underlying === "basket") {
      let mean = 0;
      for (let i = 0; i < logInitial.length; i++) mean += weights[i] * Math.exp(logSpots[offset + i] - logInitial[i]);
      return mean;
    }
    let least = Infinity;
    for (let i = 0; i < logInitial.length; i++) least = Math.min(least, side * (logSpots[offset + i] - logInitial[i]));
    return Math.exp(side * least);
  };
}
