import { createScratch } from "@fullgrid/tt-core/linalg";
import type { Contract } from "../../contract/contract";
import type { Cell, ContractEvent, Transition } from "../../contract/event";
import { contractOf } from "../../contract/features";
import { type Limit, shareWithin } from "../../contract/indicator";
import { UNCHANGED } from "../../contract/schedule";
import { mix, raise } from "../../numerics/vectors";
import type { Payoff } from "../payoffs/payoff";
import { outlineOf } from "./outline";
import { type Barrier, liveState, type Rights } from "./terms";

/**
 * A payoff with its exercise style and its barriers. A knock-in has two states: 0 waits for the knock, and 1 is the
 * option that the knock delivers. Any other option is its own state 0.
 */
export function withRights(terms: Rights, payoff: Payoff, size: number): Contract {
  const { maturity, barriers = [], rebate = 0 } = terms;
  const live = liveState(terms);
  const listed = terms.exercise === "bermudan" ? (terms.exerciseTimes ?? []) : [];
  const monitored = barriers.flatMap((barrier) => barrier.monitoringTimes ?? []);
  const eventsAt = (times: readonly number[], transition: typeof transitionAt): ContractEvent[] =>
    [...new Set([...times, maturity])]
      .sort((a, b) => a - b)
      .map((time) => ({ time, on: (cell) => transition(time, terms, payoff, cell) }));
  const events = eventsAt([...listed, ...monitored], transitionAt);
  const watched = (asset: number): boolean => barriers.some((barrier) => barrier.asset === asset);
  return contractOf({
    maturity,
    size,
    states: live + 1,
    events,
    outline: outlineOf(terms, payoff, { complete: events, untested: eventsAt(listed, withoutKnock) }),
    exercise:
      terms.exercise === "european"
        ? undefined
        : {
            state: live,
            times: terms.exercise === "american" ? "always" : listed,
            exerciseValue: payoff.exerciseValue([]),
            on: (cell) => exercising(live, payoff, cell),
          },
    barriers: barriers
      .filter((barrier) => !barrier.monitoringTimes)
      .map(({ asset, direction, level }) => ({
        asset,
        direction,
        level,
        value: live ? { state: live } : { amount: rebate },
      })),
    shape: {
      ...payoff.shape,
      kinks: [...payoff.shape.kinks, ...barriers.map(({ asset, level }) => ({ asset, ratio: level }))],
      uses: payoff.shape.uses.map((used, asset) => used || watched(asset)),
      nonnegative: payoff.shape.nonnegative && rebate >= 0,
    },
  });
}

function transitionAt(time: number, terms: Rights, payoff: Payoff, cell: Cell): Transition {
  const untouched = withoutKnock(time, terms, payoff, cell);
  const due = (terms.barriers ?? []).filter((barrier) => barrier.monitoringTimes?.includes(time));
  if (due.length === 0) return untouched;
  const survival = shareWithin(due.map(limitOf), 0, cell);
  const knocked = onKnock(time, terms, payoff, untouched);
  const [shares, values] = [createScratch(), createScratch()];
  return (points, after, state, out) => {
    untouched(points, after, state, out);
    if (state !== 0) return;
    const [share, value] = [shares(points.count), values(points.count)];
    survival(points, share);
    knocked(points, after, state, value);
    mix(out, share, value, points.count);
  };
}

function limitOf({ asset, direction, level }: Barrier): Limit {
  return { asset, level, side: direction === "down" ? "above" : "below" };
}

function withoutKnock(time: number, terms: Rights, payoff: Payoff, cell: Cell): Transition {
  const live = liveState(terms);
  if (time === terms.maturity) {
    const settlement = payoff.settlement(cell);
    return (points, _, state, out) =>
      state === live ? settlement(points, out) : out.fill(terms.rebate ?? 0, 0, points.count);
  }
  const exercisable =
    terms.exercise === "american" || (terms.exercise === "bermudan" && terms.exerciseTimes?.includes(time));
  if (!exercisable) return UNCHANGED;
  return exercising(live, payoff, cell);
}

function exercising(holder: number, payoff: Payoff, cell: Cell): Transition {
  // Only a ridge lies inside the exercise region; averaging any other kink of the exercise value would be wasted work.
  const averaged = cell.length > 0 && payoff.shape.ridged() ? cell : [];
  const [exerciseValue, choice] = [payoff.exerciseValue(averaged), payoff.choice?.(averaged)];
  return (points, after, state, out) => {
    const continuation = after[state];
    if (state !== holder) return out.set(continuation.subarray(0, points.count));
    if (choice) return choice({ count: points.count, spots: [...points.spots, continuation] }, out);
    exerciseValue(points, out);
    raise(out, 1, continuation, points.count);
  };
}

function onKnock(time: number, terms: Rights, payoff: Payoff, untouched: Transition): Transition {
  const { rebate = 0 } = terms;
  if (liveState(terms) === 1) return (points, after, _, out) => untouched(points, after, 1, out);
  if (terms.exercise !== "american" || time === 0)
    return (points, _after, _layer, out) => out.fill(rebate, 0, points.count);
  // An American holder sees the knock-out coming, and exercises an instant before it if that pays more.
  const exerciseValue = payoff.exerciseValue([]);
  return (points, _after, _layer, out) => {
    exerciseValue(points, out);
    for (let point = 0; point < points.count; point++) out[point] = Math.max(out[point], rebate);
  };
}
