import { Matrix, solve } from "ml-matrix";
import { exchangeValue } from "../closed-form/black-scholes";
import type { Random } from "../numerics/random";
import { dot, range } from "../numerics/vectors";
import { carryOf, blackScholesVols, discount, logDiscount } from "../problem/model";
import type { Option, Problem } from "../problem/problem";
import { productAsset } from "../problem/reduce";
import { follow, type Policy } from "./policy";
import type { Process, State } from "./process";

/** One sample of the continuation value from a state, under a policy. */
export type ContinuationSampler = (state: State, date: number, random: Random) => number;

/** Today's values of claims that are martingales, so that their mean at any stopping time is known. */
type Controls = (state: State, date: number) => number[];

const PILOT_PATHS = 4096;

/** Samples with control variates, whose weights come from a pilot run so that every sample stays unbiased. */
export function continuationSampler(
  problem: Problem<Option>,
  process: Process,
  policy: Policy,
  random: Random,
): ContinuationSampler {
  const controls = controlsOf(problem, process.times);
  const start = process.start();
  const atStart = controls(start, 0);
  const pilot = range(PILOT_PATHS).map(() => {
    const state = process.start();
    const { exerciseValue, date } = follow(process, policy, state, 0, random);
    return { exerciseValue, row: [1, ...controls(state, date).map((value, k) => (value - atStart[k]) / problem.size)] };
  });
  const design = new Matrix(pilot.map(({ row }) => row));
  const gram = design.transpose().mmul(design).add(Matrix.eye(design.columns).mul(1e-6));
  const fit = solve(
    gram,
    design.transpose().mmul(Matrix.columnVector(pilot.map(({ exerciseValue }) => exerciseValue))),
    true,
  );
  const weights = fit
    .getColumn(0)
    .slice(1)
    .map((weight) => weight / problem.size);

  const walker = process.start();
  return (state, from, stream) => {
    walker.logSpots.set(state.logSpots);
    walker.deductions.set(state.deductions);
    walker.touched = state.touched;
    const { exerciseValue, date } = follow(process, policy, walker, from, stream);
    return exerciseValue - dot(weights, controls(walker, date)) + dot(weights, controls(state, from));
  };
}

/** The assets with their dividends reinvested and, where vols are constant, European options near the contract. */
function controlsOf({ model, claim }: Problem<Option>, times: readonly number[]): Controls {
  const { payoff, maturity } = claim;
  const logDiscounts = times.map((time) => logDiscount(model, time));
  const logCarries = times.map((time) => model.spots.map((_, i) => carryOf(model, i).average(0, time) * time));
  const shares = (state: State, date: number): number[] =>
    logCarries[date].map(
      (logCarry, i) =>
        (Math.exp(state.logSpots[i] - logCarry) + state.deductions[i]) *
        (payoff.kind === "custom" ? 1 : payoff.weights[i]),
    );
  const vols = blackScholesVols(model);
  if (!vols || payoff.kind === "custom") return shares;

  const { kind, sign, strike, weights } = payoff;
  const positions = weights.map((weight, i) => weight * model.spots[i]);
  const total = dot(weights, model.spots);
  // Each proxy is scale · Π (Sᵢ / Sᵢ(0))^powersᵢ: every asset for min and max, else the nearest geometric basket.
  const proxies =
    kind === "min" || kind === "max"
      ? positions.map((scale, i) => ({ scale, powers: weights.map((_, j) => Number(i === j)) }))
      : kind === "basket" && weights.every((weight) => weight >= 0) && total > 0
        ? [{ scale: total, powers: positions.map((position) => position / total) }]
        : [];
  const assets = proxies.map(({ scale, powers }) => {
    const { spot, vol, dividend } = productAsset(model, vols, powers);
    const yieldsLeft = times.map((time) => dividend.average(time, maturity) * (maturity - time));
    return { powers, vol, yieldsLeft, scale: scale / spot };
  });
  const cash = strike * discount(model, maturity);
  return (state, date) => {
    const left = maturity - times[date];
    const options = assets.map(({ powers, vol, yieldsLeft, scale }) => {
      const share = scale * Math.exp(dot(powers, state.logSpots) - yieldsLeft[date] + logDiscounts[date]);
      return exchangeValue(sign, share, cash, vol * Math.sqrt(left));
    });
    return [...shares(state, date), ...options];
  };
}
