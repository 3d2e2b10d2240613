import { barriersAt } from "../monte-carlo/path-payoff";
import { subdivide } from "../monte-carlo/paths";
import { normalQuantile } from "../numerics/normal";
import type { Random } from "../numerics/random";
import { withMainPillars } from "../problem/coarse-curve";
import { commonFactors } from "../problem/directions";
import { logSpotAfter } from "../problem/dividends";
import { carryOf, discount, dropsAt, stepCarries } from "../problem/model";
import { pointPayoff } from "../problem/payoff";
import { datesOf, hasContinuousBarrier, knocksIn, type Option, type Problem } from "../problem/problem";
import { isLocal, stepVols, withMarketDates } from "../problem/volatility";
import { touchSampler } from "./touch";

/** Where a path is: its log-spots, and whether a barrier has been touched. */
export interface State {
  readonly logSpots: Float64Array;
  /**
   * By asset, what cash dividends and a quanto's drift have taken off the spot so far, discounted at its carry. With
   * that added back, the discounted spot is a martingale.
   */
  readonly deductions: Float64Array;
  touched: boolean;
}

/** An option as a stopping problem on a list of dates. Every amount is discounted to today. */
export interface Process {
  /** An ex-date comes twice: before the drop, and after it. */
  readonly times: readonly number[];
  readonly start: () => State;
  /** Moves a state from the date before onto this one. */
  readonly advance: (state: State, date: number, random: Random) => void;
  /** Whether the contract ends here whatever the holder wants. */
  readonly ends: (state: State, date: number) => boolean;
  /** What stopping pays, or −∞ where the holder cannot stop or would get nothing for it. */
  readonly exerciseValue: (state: State, date: number) => number;
}

/** An American right is offered on about `steps` dates. Local vols and continuous barriers take as many steps. */
export function processOf(problem: Problem<Option>, steps: number): Process {
  const { model, claim } = problem;
  const { early, payoff, rebate } = claim;
  const stepped = early === "always" || model.vols.some(isLocal) || hasContinuousBarrier(claim);
  const dates = withMarketDates(model, datesOf(claim));
  const even = stepped ? subdivide(dates, steps) : dates;
  // Where the forward rate jumps, the best time to exercise is often the pillar itself.
  const distinct = early === "always" ? withMainPillars(model, even) : even;
  const times = distinct.flatMap((time) => (dropsAt(model, time) ? [time, time] : [time]));
  const [assets, last, knockIn] = [model.spots.length, times.length - 1, knocksIn(claim)];
  const pay = pointPayoff(payoff, assets);
  const discounts = times.map((time) => discount(model, time));
  const exercisable = times.map((time, k) => early === "always" || (early.includes(time) && times[k + 1] !== time));
  // An American holder exercises an instant before a fixing that knocks out, if that pays more.
  const seesKnockComing = early === "always" && !knockIn && !hasContinuousBarrier(claim);
  const ends = (state: State, date: number): boolean => date === last || (state.touched && !knockIn);
  return {
    times,
    start: () => ({
      logSpots: Float64Array.from(model.spots, Math.log),
      deductions: new Float64Array(assets),
      touched: false,
    }),
    advance: mover(problem, times),
    ends,
    exerciseValue: (state, date) => {
      const live = state.touched === knockIn;
      if (seesKnockComing && state.touched && date > 0) return discounts[date] * Math.max(pay(state.logSpots), rebate);
      if (ends(state, date)) return discounts[date] * (live ? pay(state.logSpots) : rebate);
      if (!live || !exercisable[date]) return -Infinity;
      const amount = pay(state.logSpots);
      return amount > 0 || payoff.kind === "custom" || rebate < 0 ? discounts[date] * amount : -Infinity;
    },
  };
}

function mover(problem: Problem<Option>, times: readonly number[]): Process["advance"] {
  const { model, claim } = problem;
  const loadings = commonFactors(problem);
  const [assets, factors] = [loadings.length, loadings[0].length];
  const flat = Float64Array.from(loadings.flat());
  const touchTests = barriersAt(claim, times).map((barriers, k) =>
    barriers
      .filter(({ continuous }) => continuous || times[k + 1] !== times[k])
      .map((barrier) => ({
        asset: barrier.asset,
        touches: touchSampler(model, barrier, times[Math.max(0, k - 1)], times[k]),
      })),
  );
  const localVols = model.vols.map((_, i) => stepVols(model, i, times));
  const carries = stepCarries(model, times);
  const drops = times.map((time, k) => (time === times[k - 1] ? dropsAt(model, time) : undefined));
  const logCarries = model.spots.map((_, i) => times.map((time) => carryOf(model, i).average(0, time) * time));
  const [normals, before, variances] = [factors, assets, assets].map((length) => new Float64Array(length));
  return (state, date, random) => {
    const { logSpots, deductions } = state;
    const step = times[date] - times[date - 1];
    const root = Math.sqrt(step);
    for (let f = 0; f < factors; f++) normals[f] = normalQuantile(random());
    for (let i = 0; i < assets; i++) {
      const given = model.vols[i];
      const vol = typeof given === "number" ? given : localVols[i][date](logSpots[i]);
      let noise = 0;
      for (let f = 0; f < factors; f++) noise += flat[i * factors + f] * normals[f];
      before[i] = logSpots[i];
      variances[i] = vol * vol * step;
      logSpots[i] += carries[i][date] * step - variances[i] / 2 + vol * root * noise;
      const amount = drops[date]?.[i] ?? 0;
      if (amount === 0 && model.quantos[i] === 0) continue;
      const undeducted = logSpots[i];
      logSpots[i] = amount > 0 ? logSpotAfter(undeducted, amount) : undeducted - model.quantos[i] * vol * step;
      deductions[i] += Math.exp(undeducted - logCarries[i][date]) - Math.exp(logSpots[i] - logCarries[i][date]);
    }
    for (const { asset, touches } of touchTests[date])
      state.touched ||= touches(before[asset], logSpots[asset], variances[asset], random);
  };
}
