import { cashFlowsOf, type NotePath } from "../notes/cash-flows";
import { range } from "../numerics/vectors";
import { pillarsBetween } from "../problem/curve";
import { carryOf, discount, forward, type Model } from "../problem/model";
import { performanceOf, reaches, type Note } from "../problem/note";
import { pointPayoff } from "../problem/payoff";
import { knocksIn, safeSide, type Option, type Problem } from "../problem/problem";
import type { Barrier } from "../types";

/** The price when nothing is random, so that every spot follows its forward. */
export function deterministicValue({ model, claim }: Problem): number {
  return claim.payoff === "autocallable" ? deterministicNote(model, claim) : deterministicOption(model, claim);
}

function deterministicNote(model: Model, note: Note): number {
  const { observationTimes, knockInTimes } = note;
  const performanceAt = (time: number): number => performanceOf(note)(forwardsAt(model, time).map(Math.log), 0);
  const lowestUntil = (end: number): number => {
    if (knockInTimes !== "continuous")
      return Math.min(...knockInTimes.filter((time) => time <= end).map(performanceAt));
    const starts = [0, ...pillarsBetween(model.rate, 0, end)];
    return Math.min(
      ...starts.map((start, k) => -maximize((time) => -performanceAt(time), start, starts[k + 1] ?? end)),
    );
  };
  const path: NotePath = {
    performance: (k) => performanceAt(observationTimes[k]),
    knockedIn: (k) => note.knockedIn || !reaches(lowestUntil(observationTimes[k]), note.knockInLevel),
  };
  const valueOn = cashFlowsOf(model, note);
  // With the future known, the issuer picks the cheapest date, or none.
  const choices = [-1, ...range(observationTimes.length).filter((k) => note.callable[k])];
  return Math.min(...choices.map((date) => valueOn(path, (k) => k === date)));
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
