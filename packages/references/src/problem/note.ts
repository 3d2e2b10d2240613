import type { AutocallableTerms } from "../types";

/** Today's value of what a note pays on one path, given the worst performance at each observation. */
export function noteValue(note: AutocallableTerms, rate: number): (worst: ArrayLike<number>) => number {
  const discounts = note.observationTimes.map((time) => Math.exp(-rate * time));
  const last = discounts.length - 1;
  return (worst) => {
    let value = 0;
    let owed = 0;
    for (let k = 0; k <= last; k++) {
      owed = note.memory ? owed + note.coupon : note.coupon;
      if (worst[k] >= note.couponLevel) {
        value += discounts[k] * owed;
        owed = 0;
      }
      if (worst[k] >= note.autocallLevel) return value + discounts[k] * note.notional;
    }
    return value + discounts[last] * note.notional * (worst[last] >= note.knockInLevel ? 1 : worst[last]);
  };
}
