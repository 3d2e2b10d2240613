import { createScratch } from "@fullgrid/tt-core/linalg";
import type { Cell, Contract, Kink, PointFunction, Transition } from "../../contract/contract";
import { shareWithin } from "../../contract/indicator";
import { crossingsOf, extremeOf } from "../option/payoffs/extreme";
import type { AutocallableTerms } from "../terms";

/**
 * A worst-of autocallable note. State 0 is the note with no coupon missed. Its value is linear in the number missed,
 * so memory needs only one more state: what each missed coupon adds.
 */
export function autocallable(terms: AutocallableTerms): Contract {
  const maturity = terms.observationTimes[terms.observationTimes.length - 1];
  return {
    maturity,
    size: terms.notional,
    states: terms.memory ? 2 : 1,
    events: terms.observationTimes.map((time) => ({ time, on: (cell) => observation(terms, time === maturity, cell) })),
    barriers: [],
    shape: {
      kinks: kinksOf(terms),
      uses: terms.initialLevels.map(() => true),
      growth: [],
      ridged: () => false,
      nonnegative: terms.coupon >= 0,
    },
  };
}

function kinksOf({ initialLevels, autocallLevel, couponLevel, knockInLevel }: AutocallableTerms): Kink[] {
  const tests = [autocallLevel, couponLevel, knockInLevel].flatMap((fraction) =>
    initialLevels.map((initial, asset) => ({ asset, ratio: fraction * initial })),
  );
  return [...tests, ...crossingsOf(initialLevels.map((initial) => 1 / initial))];
}

function observation(terms: AutocallableTerms, last: boolean, cell: Cell): Transition {
  const { notional, coupon, couponLevel, autocallLevel, knockInLevel, initialLevels } = terms;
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
