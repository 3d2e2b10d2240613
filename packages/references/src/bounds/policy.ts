import type { Random } from "../numerics/random";
import { regress } from "../numerics/regression";
import { dot, range } from "../numerics/vectors";
import type { Basis } from "./basis";
import type { Process, State } from "./process";

/** Whether to stop on a date, given what stopping pays. */
export type Policy = (state: State, date: number, exerciseValue: number) => boolean;

/** The regressions of Longstaff and Schwartz (2001), back from maturity over the paths that are in the money. */
export function fitPolicy(process: Process, basis: Basis, paths: number, random: Random): Policy {
  const dates = process.times.length;
  const { logSpots, exerciseValues, cashFlows } = simulate(process, paths, random);
  const assets = logSpots[0].length / paths;
  const coefficients: (number[] | undefined)[] = [];
  for (let date = dates - 2; date >= 0; date--) {
    const values = exerciseValues[date];
    const exercisablePaths = range(paths).filter((path) => values[path] > -Infinity);
    const termsOf = (path: number): Float64Array =>
      basis(logSpots[date].subarray(path * assets, (path + 1) * assets), values[path]);
    const fitted = regress(exercisablePaths, termsOf, cashFlows);
    coefficients[date] = fitted;
    if (fitted)
      for (const path of exercisablePaths)
        if (values[path] >= dot(fitted, termsOf(path))) cashFlows[path] = values[path];
  }
  return (state, date, amount) => {
    if (process.ends(state, date)) return true;
    const fitted = coefficients[date];
    return amount > -Infinity && fitted !== undefined && amount >= dot(fitted, basis(state.logSpots, amount));
  };
}

/** Follows the policy from the date after `date`, which moves `state`. Returns what it pays, and when. */
export function follow(
  process: Process,
  policy: Policy,
  state: State,
  date: number,
  random: Random,
): { exerciseValue: number; date: number } {
  for (;;) {
    process.advance(state, ++date, random);
    const exerciseValue = process.exerciseValue(state, date);
    if (policy(state, date, exerciseValue)) return { exerciseValue, date };
  }
}

/** By date: each path's log-spots and what the holder may take. `cashFlows` are those of never exercising. */
function simulate(
  process: Process,
  paths: number,
  random: Random,
): { logSpots: Float64Array[]; exerciseValues: Float64Array[]; cashFlows: Float64Array } {
  const assets = process.start().logSpots.length;
  const logSpots = process.times.map(() => new Float64Array(paths * assets));
  const exerciseValues = process.times.map(() => new Float64Array(paths).fill(-Infinity));
  const cashFlows = new Float64Array(paths);
  for (let path = 0; path < paths; path++) {
    const state = process.start();
    let date = 0;
    while (!process.ends(state, date)) {
      logSpots[date].set(state.logSpots, path * assets);
      exerciseValues[date][path] = process.exerciseValue(state, date);
      process.advance(state, ++date, random);
    }
    cashFlows[path] = process.exerciseValue(state, date);
  }
  return { logSpots, exerciseValues, cashFlows };
}
