import { discount, type Model } from "../problem/model";
import { reaches, type Note } from "../problem/note";

/** What a note sees of one path. Observations are asked for in order, so that a path can stop at a call. */
export interface NotePath {
  readonly performance: (observation: number) => number;
  /** Whether the note has knocked in by then. */
  readonly knockedIn: (observation: number) => boolean;
}

/** Whether the issuer calls, given the amount in memory and today's value of the coupons paid so far. */
export type IssuerRule = (observation: number, owed: number, paid: number) => boolean;

/** Today's value of what the note pays on a path, from observation `first` on, with `owed` in its memory before it. */
export type CashFlows = (path: NotePath, calls?: IssuerRule, first?: number, owed?: number) => number;

/** Today's value of one unit that is fixed at each observation, and paid at its payment time. */
export function paymentDiscounts(model: Model, { paymentTimes, creditSpread }: Note): number[] {
  return paymentTimes.map((time) => discount(model, time) * Math.exp(-creditSpread * time));
}

/** Today's value of what a call at each observation pays. */
export function callAmounts(model: Model, note: Note): number[] {
  return paymentDiscounts(model, note).map((factor, k) => factor * (note.notional + note.autocallPremiums[k]));
}

export function cashFlowsOf(model: Model, note: Note): CashFlows {
  const [discounts, redemptions, coupons, couponLevels, autocallLevels] = [
    paymentDiscounts(model, note),
    callAmounts(model, note),
    note.coupons,
    note.couponLevels,
    note.autocallLevels,
  ].map((list) => Float64Array.from(list));
  const { memory, callable } = note;
  const last = discounts.length - 1;
  return (path, calls, first = 0, owed = note.couponsOwed) => {
    let paid = 0;
    for (let k = first; ; k++) {
      const performance = path.performance(k);
      if (reaches(performance, couponLevels[k])) {
        paid += discounts[k] * (owed + coupons[k]);
        owed = 0;
      } else if (memory) owed += coupons[k];
      if (reaches(performance, autocallLevels[k])) return paid + redemptions[k];
      if (k === last) {
        // Nothing is unknown any more, so this call needs no rule.
        const final = discounts[k] * finalAmount(note, performance, path.knockedIn(k));
        return paid + (callable[k] ? Math.min(final, redemptions[k]) : final);
      }
      if (callable[k] && calls?.(k, owed, paid)) return paid + redemptions[k];
    }
  };
}

function finalAmount(note: Note, performance: number, knockedIn: boolean): number {
  const { notional, strike, gearing, participation, cap } = note;
  const gain = participation * Math.min(Math.max(performance - 1, 0), cap);
  if (!knockedIn) return notional * (1 + gain) + note.finalPremium;
  if (note.deliversAbovePar) return notional * performance;
  return notional * (1 + gain - Math.min(gearing * Math.max(strike - performance, 0), 1));
}
