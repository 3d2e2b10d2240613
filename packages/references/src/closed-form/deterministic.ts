import { range } from "../numerics/vectors";
import { noteValue } from "../problem/note";
import { pointPayoff } from "../problem/payoff";
import { knocksIn, safeSide, type Model, type Option, type Problem } from "../problem/problem";
import type { Barrier } from "../types";

/** The price when nothing is random, so that every spot follows its forward. */
export function deterministicValue({ model, claim }: Problem): number {
  if (claim.payoff !== "autocallable") return deterministicOption(model, claim);
  const worst = claim.observationTimes.map((time) =>
    Math.min(...forwardsAt(model, time).map((forward, i) => forward / claim.initialLevels[i])),
  );
  return noteValue(claim, model.rate)(worst);
}

function deterministicOption(model: Model, claim: Option): number {
  const { maturity, early, rebate } = claim;
  const pay = pointPayoff(claim.payoff, model.spots.length);
  const discount = (time: number): number => Math.exp(-model.rate * time);
  const exercised = (time: number): number => discount(time) * pay(forwardsAt(model, time).map(Math.log));
  const best = (from: number, to: number): number =>
    early === "always"
      ? maximize(exercised, from, to)
      : Math.max(...early.filter((time) => time >= from && time < to).map(exercised));

  const touch = Math.min(...claim.barriers.map((barrier) => touchTime(model, barrier)));
  if (knocksIn(claim))
    return touch > maturity ? rebate * discount(maturity) : Math.max(best(touch, maturity), exercised(maturity));
  if (touch > maturity) return Math.max(best(0, maturity), exercised(maturity));
  return touch === 0 ? rebate : Math.max(best(0, touch), rebate * discount(touch));
}

function forwardsAt({ spots, rate, dividends }: Model, time: number): number[] {
  return spots.map((spot, i) => spot * Math.exp((rate - dividends[i]) * time));
}

function touchTime(model: Model, barrier: Barrier): number {
  const { asset, level, monitoringTimes } = barrier;
  const touched = (time: number): boolean => safeSide(barrier) * (forwardsAt(model, time)[asset] - level) <= 0;
  if (monitoringTimes) return Math.min(...monitoringTimes.filter(touched));
  if (touched(0)) return 0;
  const crossing = Math.log(level / model.spots[asset]) / (model.rate - model.dividends[asset]);
  return crossing > 0 ? crossing : Infinity;
}

/** Scans an interval, and then ever closer around the best point. */
function maximize(f: (x: number) => number, from: number, to: number, rounds = 4): number {
  const samples = 1024;
  const at = (k: number): number => from + ((to - from) * Math.min(Math.max(k, 0), samples)) / samples;
  const values = range(samples + 1).map((k) => f(at(k)));
  const best = Math.max(...values);
  const where = values.indexOf(best);
  return rounds === 1 ? best : Math.max(best, maximize(f, at(where - 1), at(where + 1), rounds - 1));
}
