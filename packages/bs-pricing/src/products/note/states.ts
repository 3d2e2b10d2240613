import { type AutocallableTerms, entryAt, lastObservation, numbersIn } from "./terms";

/** One of a note's states, as an observation finds it. */
export interface NoteState {
  /** Whether it holds the notional and the coupons. If not, it is only the worth of an amount in the memory. */
  readonly whole: boolean;
  readonly knockedIn: boolean;
  /** The amount in its memory. */
  readonly owed: number;
  /** The weight of each later state, if the note goes on with its coupon paid. */
  readonly ifPaid: readonly number[];
  readonly ifMissed: readonly number[];
}

/** A note's states. State 0 is the note as it stands today, and the knocked-in ones come last. */
export interface States {
  readonly count: number;
  /** The state that each becomes at a knock-in. Absent if none is tested before the last observation. */
  readonly onKnockIn?: readonly (number | undefined)[];
  /** Every state, just before an observation. One that cannot be reached by then is undefined. */
  readonly before: (observation: number) => (NoteState | undefined)[];
}

export function statesOf(terms: AutocallableTerms): States {
  return countsMissedCoupons(terms) ? countingStates(terms) : linearStates(terms);
}

/** The issuer weighs what is owed before it calls, so the value is then not linear in that. */
export function countsMissedCoupons(terms: AutocallableTerms): boolean {
  const { memory, callTimes = [], couponLevel } = terms;
  const callable = callTimes.some((time) => time < lastObservation(terms));
  return memory && callable && numbersIn(couponLevel).some((level) => level > 0);
}

/** Whether the note can still knock in before its last observation. */
function isWatched(terms: AutocallableTerms): boolean {
  const { knockInTimes = [], knockedIn } = terms;
  return !knockedIn && (knockInTimes === "continuous" ? 0 : (knockInTimes[0] ?? Infinity)) < lastObservation(terms);
}

/** With memory, state 1 is what one missed coupon (the largest) adds. That is the same after a knock-in as before. */
function linearStates(terms: AutocallableTerms): States {
  const { memory, couponsOwed = 0, knockedIn = false } = terms;
  const [watched, unit] = [isWatched(terms), Math.max(...numbersIn(terms.coupon)) || couponsOwed];
  const count = 1 + Number(memory) + Number(watched);
  return {
    count,
    onKnockIn: watched ? Array.from({ length: count }, (_, state) => (state === 0 ? count - 1 : undefined)) : undefined,
    before(at) {
      const owed = at === 0 ? couponsOwed : 0;
      const missed = memory && unit > 0 ? (owed + entryAt(terms.coupon, at)) / unit : 0;
      const note = (state: number): NoteState => ({
        whole: true,
        knockedIn: knockedIn || state > 0,
        owed,
        ifPaid: only(state, count),
        ifMissed: memory ? only(state, count).with(1, missed) : only(state, count),
      });
      const added = { whole: false, knockedIn, owed: unit, ifPaid: only(-1, count), ifMissed: only(1, count) };
      return [note(0), ...(memory ? [added] : []), ...(watched ? [note(count - 1)] : [])];
    },
  };
}

/** One state for each number of coupons missed in a row since today, and the same again once knocked in. */
function countingStates(terms: AutocallableTerms): States {
  const { couponsOwed = 0, knockedIn = false } = terms;
  const [watched, runs] = [isWatched(terms), terms.observationTimes.length];
  const count = watched ? 2 * runs : runs;
  return {
    count,
    onKnockIn: watched
      ? Array.from({ length: count }, (_, state) => (state < runs ? state + runs : undefined))
      : undefined,
    before: (at) =>
      Array.from({ length: count }, (_, state) => {
        const missed = state % runs;
        if (missed > at) return undefined;
        let owed = missed === at ? couponsOwed : 0;
        for (let earlier = at - missed; earlier < at; earlier++) owed += entryAt(terms.coupon, earlier);
        return {
          whole: true,
          knockedIn: knockedIn || state >= runs,
          owed,
          ifPaid: only(state - missed, count),
          ifMissed: only(state + 1, count),
        };
      }),
  };
}

/** A weight of 1 on one state, and 0 on the others. */
export function only(state: number, count: number): number[] {
  return Array.from({ length: count }, (_, other) => Number(other === state));
}
