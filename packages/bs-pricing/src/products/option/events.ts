import { createScratch } from "@fullgrid/tt-core/linalg";
import type { Cell, Contract, Transition } from "../../contract/contract";
import { shareWithin, type Limit } from "../../contract/indicator";
import type { Payoff } from "./payoffs/payoff";
import type { Barrier, CustomTerms, OptionTerms } from "../terms";
import { mix, raise } from "../../numerics/vectors";

type Rights = OptionTerms | CustomTerms;

/**
 * A payoff with its exercise style and its barriers. A knock-in has two layers: 0 waits for the knock, and 1 is the
 * option that the knock delivers. Any other option is its own layer 0.
 */
export function option(terms: Rights, payoff: Payoff, size: number): Contract {
  const { maturity, barriers = [], rebate = 0 } = terms;
  const live = liveLayer(terms);
  const listed = terms.exercise === "bermudan" ? (terms.exerciseTimes ?? []) : [];
  const times = new Set([...listed, ...barriers.flatMap((barrier) => barrier.monitoringTimes ?? []), maturity]);
  const watched = (asset: number): boolean => barriers.some((barrier) => barrier.asset === asset);
  return {
    maturity,
    size,
    layers: live + 1,
    events: [...times]
      .sort((a, b) => a - b)
      .map((time) => ({ time, on: (cell) => transitionAt(time, terms, payoff, cell) })),
    exercise:
      terms.exercise === "european"
        ? undefined
        : {
            layer: live,
            times: terms.exercise === "american" ? "always" : listed,
            proceeds: payoff.proceeds([]),
            on: (cell) => exercising(live, payoff, cell),
          },
    walls: barriers
      .filter((barrier) => !barrier.monitoringTimes)
      .map(({ asset, direction, level }) => ({
        asset,
        direction,
        level,
        value: live ? { layer: live } : { amount: rebate },
      })),
    shape: {
      ...payoff.shape,
      kinks: [...payoff.shape.kinks, ...barriers.map(({ asset, level }) => ({ asset, ratio: level }))],
      uses: payoff.shape.uses.map((used, asset) => used || watched(asset)),
      nonnegative: payoff.shape.nonnegative && rebate >= 0,
    },
  };
}

function liveLayer({ barriers = [] }: Rights): number {
  return barriers[0]?.knock === "in" ? 1 : 0;
}

function transitionAt(time: number, terms: Rights, payoff: Payoff, cell: Cell): Transition {
  const untouched = withoutKnock(time, terms, payoff, cell);
  const due = (terms.barriers ?? []).filter((barrier) => barrier.monitoringTimes?.includes(time));
  if (due.length === 0) return untouched;
  const survival = shareWithin(due.map(limitOf), 0, cell);
  const knocked = onKnock(time, terms, payoff, untouched);
  const [shares, values] = [createScratch(), createScratch()];
  return (points, after, layer, out) => {
    untouched(points, after, layer, out);
    if (layer !== 0) return;
    const [share, value] = [shares(points.count), values(points.count)];
    survival(points, share);
    knocked(points, after, layer, value);
    mix(out, share, value, points.count);
  };
}

function limitOf({ asset, direction, level }: Barrier): Limit {
  return { asset, level, side: direction === "down" ? "above" : "below" };
}

function withoutKnock(time: number, terms: Rights, payoff: Payoff, cell: Cell): Transition {
  const live = liveLayer(terms);
  if (time === terms.maturity) {
    const settlement = payoff.settlement(cell);
    return (points, _, layer, out) =>
      layer === live ? settlement(points, out) : out.fill(terms.rebate ?? 0, 0, points.count);
  }
  const exercisable =
    terms.exercise === "american" || (terms.exercise === "bermudan" && terms.exerciseTimes?.includes(time));
  if (!exercisable) return (points, after, layer, out) => out.set(after[layer].subarray(0, points.count));
  return exercising(live, payoff, cell);
}

function exercising(holder: number, payoff: Payoff, cell: Cell): Transition {
  // Only a ridge lies inside the exercise region; averaging any other kink of the proceeds would be wasted work.
  const proceeds = payoff.proceeds(cell.length > 0 && payoff.shape.ridged() ? cell : []);
  return (points, after, layer, out) => {
    const held = after[layer];
    if (layer !== holder) return out.set(held.subarray(0, points.count));
    proceeds(points, out);
    raise(out, 1, held, points.count);
  };
}

function onKnock(time: number, terms: Rights, payoff: Payoff, untouched: Transition): Transition {
  const { rebate = 0 } = terms;
  if (liveLayer(terms) === 1) return (points, after, _, out) => untouched(points, after, 1, out);
  if (terms.exercise !== "american" || time === 0)
    return (points, _after, _layer, out) => out.fill(rebate, 0, points.count);
  // An American holder sees the knock-out coming, and exercises an instant before it if that pays more.
  const proceeds = payoff.proceeds([]);
  return (points, _after, _layer, out) => {
    proceeds(points, out);
    for (let point = 0; point < points.count; point++) out[point] = Math.max(out[point], rebate);
  };
}
