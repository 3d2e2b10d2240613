import { range } from "../numerics/vectors";
import { pillarsBetween } from "../problem/curve";
import { carryOf, discount, forward, type Model } from "../problem/model";
import { noteValue } from "../problem/note";
import { pointPayoff } from "../problem/payoff";
import { knocksIn, safeSide, type Option, type Problem } from "../problem/problem";
import type { Barrier } from "../types";

/** The price when nothing is random, so that every spot follows its forward. */
export function deterministicValue({ model, claim }: Problem): number {
  if (claim.payoff !== "autocallable") return deterministicOption(model, claim);
  const worst = claim.observationTimes.map((time) =>
    Math.min(...forwardsAt(model, time).map((forward, i) => forward / claim.initialLevels[i])),
  );
  return noteValue(model, claim)(worst);
}

function deterministicOption(model: Model, claim: Option): number {
  const { maturity, early, rebate } = claim;
  const pay = pointPayoff(claim.payoff, model.spots.length);
  const exercised = (time: number): number => discount(model, time) * pay(forwardsAt(model, time).map(Math.log));
  // Each stretch between pillars is smooth, and may have a peak of its own.
  const bestAtAnyTime = (from: number, to: number): number => {
    const starts = [from, ...pillarsBetween(model.rate, from, to)];
    return Math.max(...starts.map((start, k) => maximize(exercised, start, starts[k + 1] ?? to)));
  };
  const best = (from: number, to: number): number =>
    early === "always"
      ? bestAtAnyTime(from, to)
      : Math.max(...early.filter((time) => time >= from && time < to).map(exercised));

  const touch = Math.min(...claim.barriers.map((barrier) => touchTime(model, barrier)));
  if (knocksIn(claim))
    return touch > maturity ? rebate * discount(model, maturity) : Math.max(best(touch, maturity), exercised(maturity));
  if (touch > maturity) return Math.max(best(0, maturity), exercised(maturity));
  return touch === 0 ? rebate : Math.max(best(0, touch), rebate * discount(model, touch));
}

function forwardsAt(model: Model, time: number): number[] {
  return model.spots.map((_, i) => forward(model, i, time));
}

/** The first touch. Under a curve a forward may cross a barrier and come back, so each stretch is tried in turn. */
function touchTime(model: Model, barrier: Barrier): number {
  const { asset, level, monitoringTimes } = barrier;
  const touched = (time: number): boolean => safeSide(barrier) * (forward(model, asset, time) - level) <= 0;
  if (monitoringTimes) return Math.min(...monitoringTimes.filter(touched));
  const carry = carryOf(model, asset);
  for (const [k, start] of [0, ...carry.pillars].entries()) {
    if (touched(start)) return start;
    const wait = Math.log(level / forward(model, asset, start)) / carry.average(start, start);
    if (wait > 0 && start + wait <= (carry.pillars[k] ?? Infinity)) return start + wait;
  }
  return Infinity;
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
