import type { AutocallableTerms } from "../types";
import { discount, type Model } from "./model";

/** Today's value of one unit that is fixed at each observation, and paid at its payment time. */
export function paymentDiscounts(model: Model, note: AutocallableTerms): number[] {
  return (note.paymentTimes ?? note.observationTimes).map((time) => discount(model, time));
}

/** Today's value of what a note pays on one path, given the worst performance at each observation. */
export function noteValue(model: Model, note: AutocallableTerms): (worst: ArrayLike<number>) => number {
  const discounts = paymentDiscounts(model, note);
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
