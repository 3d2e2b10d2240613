import { createScratch } from "@fullgrid/tt-core/linalg";
import type { Cell, Contract, Kink, PointFunction, Transition } from "../../contract/contract";
import { contractOf } from "../../contract/features";
import { shareWithin } from "../../contract/indicator";
import { crossingsOf, extremeOf } from "../payoffs/extreme";
import type { AutocallableTerms } from "./terms";

/**
 * A worst-of autocallable note. State 0 is the note with no coupon missed. Its value is linear in the number missed,
 * so memory needs only one more state: what each missed coupon adds.
 */
export function compileNote(terms: AutocallableTerms): Contract {
  const maturity = terms.observationTimes[terms.observationTimes.length - 1];
  return contractOf({
    maturity,
    size: terms.notional,
    states: terms.memory ? 2 : 1,
    events: terms.observationTimes.map((time, at) => {
      const paymentTime = terms.paymentTimes?.[at] ?? time;
      return {
        time,
        paymentTime,
        on: (cell, model) => observation(terms, time === maturity, cell, model.discount(time, paymentTime)),
      };
    }),
    barriers: [],
    shape: {
      kinks: kinksOf(terms),
      uses: terms.initialLevels.map(() => true),
      growth: [],
      ridged: () => false,
      nonnegative: terms.coupon >= 0,
    },
  });
}

function kinksOf({ initialLevels, autocallLevel, couponLevel, knockInLevel }: AutocallableTerms): Kink[] {
  const tests = [autocallLevel, couponLevel, knockInLevel].flatMap((fraction) =>
    initialLevels.map((initial, asset) => ({ asset, ratio: fraction * initial })),
  );
  return [...tests, ...crossingsOf(initialLevels.map((initial) => 1 / initial))];
}

/** `discount` takes what this observation pays, remembered coupons too, from its payment date back to its own. */
function observation(terms: AutocallableTerms, last: boolean, cell: Cell, discount: number): Transition {
  const { couponLevel, autocallLevel, knockInLevel, initialLevels } = terms;
  const [notional, coupon] = [discount * terms.notional, discount * terms.coupon];
  // The tests are nested, so "neither of two" is one test at the lower level, and no averaged steps are multiplied.
  const allAbove = (fraction: number): PointFunction =>
    shareWithin(
      initialLevels.map((initial, asset) => ({ asset, side: "above", level: fraction * initial })),
      1,
      cell,
    );
  const paysCoupon = allAbove(couponLevel);
  const clearsMemory = allAbove(Math.min(couponLevel, autocallLevel));
  const repays = allAbove(last ? Math.min(autocallLevel, knockInLevel) : autocallLevel);
  const worstOf = extremeOf(
    "min",
    initialLevels.map((initial) => notional / initial),
    cell,
  );
  const [shares, losses] = [createScratch(), createScratch()];

  return (points, after, state, out) => {
    const [count, share] = [points.count, shares(points.count)];
    paysCoupon(points, out);
    for (let point = 0; point < count; point++) out[point] *= coupon;
    if (terms.memory && !last) {
      clearsMemory(points, share);
      for (let point = 0; point < count; point++) out[point] += (1 - share[point]) * after[1][point];
    }
    if (state === 1) return;
    const otherwise = last ? losses(count) : after[0];
    if (last) worstOf(points, otherwise);
    repays(points, share);
    for (let point = 0; point < count; point++)
      out[point] += otherwise[point] + share[point] * (notional - otherwise[point]);
  };
}
