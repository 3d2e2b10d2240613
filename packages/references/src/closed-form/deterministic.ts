import { cashFlowsOf, type NotePath } from "../notes/cash-flows";
import { ascending, range } from "../numerics/vectors";
import { pillarsBetween } from "../problem/curve";
import { carryOf, discount, exDates, forwardExCash, type Model } from "../problem/model";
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
  const performanceAt = (time: number, paidBy = time): number =>
    performanceOf(note)(logSpotsAt(model, time, paidBy), 0);
  const lowestUntil = (end: number): number => {
    if (knockInTimes !== "continuous")
      return Math.min(...knockInTimes.filter((time) => time <= end).map((time) => performanceAt(time)));
    return Math.min(performanceAt(end), -highestBetween(model, (time, paidBy) => -performanceAt(time, paidBy), 0, end));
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
  const exercised = (time: number, paidBy = time): number =>
    discount(model, time) * pay(logSpotsAt(model, time, paidBy));
  const best = (from: number, to: number): number =>
    early === "always"
      ? highestBetween(model, exercised, from, to)
      : Math.max(...early.filter((time) => time >= from && time < to).map((time) => exercised(time)));

  const touch = Math.min(...claim.barriers.map((barrier) => touchTime(model, barrier)));
  if (knocksIn(claim))
    return touch > maturity ? rebate * discount(model, maturity) : Math.max(best(touch, maturity), exercised(maturity));
  if (touch > maturity) return Math.max(best(0, maturity), exercised(maturity));
  return touch === 0 ? rebate : Math.max(best(0, touch), rebate * discount(model, touch));
}

function logSpotsAt(model: Model, time: number, paidBy: number): number[] {
  return model.spots.map((_, i) => Math.log(Math.max(forwardExCash(model, i, time, paidBy), Number.MIN_VALUE)));
}

/** Where each stretch starts on which the forwards are smooth. */
function stretchStarts(model: Model, from: number, to: number): number[] {
  const drops = exDates(model).filter((time) => time > from && time < to);
  return ascending([from, ...pillarsBetween(model.rate, from, to), ...drops]);
}

/** Each stretch may have a peak of its own, and ends just before any drop. */
function highestBetween(model: Model, f: (time: number, paidBy: number) => number, from: number, to: number): number {
  const starts = stretchStarts(model, from, to);
  return Math.max(...starts.map((start, k) => maximize((time) => f(time, start), start, starts[k + 1] ?? to)));
}

/** The first touch. Under a curve a forward may cross a barrier and come back, so each stretch is tried in turn. */
function touchTime(model: Model, barrier: Barrier): number {
  const { asset, level, monitoringTimes } = barrier;
  const touched = (time: number): boolean => safeSide(barrier) * (forwardExCash(model, asset, time) - level) <= 0;
  if (monitoringTimes) return Math.min(...monitoringTimes.filter(touched));
  const [carry, starts] = [carryOf(model, asset), stretchStarts(model, 0, Infinity)];
  for (const [k, start] of starts.entries()) {
    if (touched(start)) return start;
    const wait = Math.log(level / forwardExCash(model, asset, start)) / carry.average(start, start);
    if (wait > 0 && start + wait <= (starts[k + 1] ?? Infinity)) return start + wait;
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
