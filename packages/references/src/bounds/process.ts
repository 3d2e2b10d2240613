import { barriersAt, touchChance } from "../monte-carlo/path-payoff";
import { subdivide } from "../monte-carlo/paths";
import { normalQuantile } from "../numerics/normal";
import type { Random } from "../numerics/random";
import { commonFactors } from "../problem/directions";
import { pointPayoff } from "../problem/payoff";
import { constantVols, datesOf, isContinuous, knocksIn, type Option, type Problem } from "../problem/problem";
import { smileAt } from "../problem/volatility";

/** Where a path is: its log-spots, and whether a barrier has been touched. */
export interface State {
  readonly logSpots: Float64Array;
  touched: boolean;
}

/** An option as a stopping problem on a list of dates. Every amount is discounted to today. */
export interface Process {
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
  const stepped = early === "always" || !constantVols(model) || claim.barriers.some(isContinuous);
  const times = stepped ? subdivide(datesOf(claim), steps) : datesOf(claim);
  const [assets, last, knockIn] = [model.spots.length, times.length - 1, knocksIn(claim)];
  const pay = pointPayoff(payoff, assets);
  const discounts = times.map((time) => Math.exp(-model.rate * time));
  const exercisable = times.map((time) => early === "always" || early.includes(time));
  const ends = (state: State, date: number): boolean => date === last || (state.touched && !knockIn);
  return {
    times,
    start: () => ({ logSpots: Float64Array.from(model.spots, Math.log), touched: false }),
    advance: mover(problem, times),
    ends,
    exerciseValue: (state, date) => {
      const live = state.touched === knockIn;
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
  const barriers = barriersAt(claim, times);
  const smiles = model.vols.map((vol) => times.map((time, k) => smileAt(vol, (time + times[Math.max(0, k - 1)]) / 2)));
  const [normals, before, variances] = [factors, assets, assets].map((length) => new Float64Array(length));
  return (state, date, random) => {
    const { logSpots } = state;
    const step = times[date] - times[date - 1];
    const root = Math.sqrt(step);
    for (let f = 0; f < factors; f++) normals[f] = normalQuantile(random());
    for (let i = 0; i < assets; i++) {
      const given = model.vols[i];
      const vol = typeof given === "number" ? given : smiles[i][date](Math.exp(logSpots[i]));
      let noise = 0;
      for (let f = 0; f < factors; f++) noise += flat[i * factors + f] * normals[f];
      before[i] = logSpots[i];
      variances[i] = vol * vol * step;
      logSpots[i] += (model.rate - model.dividends[i]) * step - variances[i] / 2 + vol * root * noise;
    }
    for (const barrier of barriers[date]) {
      const { asset, side, logLevel } = barrier;
      state.touched ||=
        random() <
        touchChance(barrier, side * (before[asset] - logLevel), side * (logSpots[asset] - logLevel), variances[asset]);
    }
  };
}
