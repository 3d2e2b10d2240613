import type { Band } from "../../../contract/outline";
import { makeUpOf } from "../step/states";
import type { Task } from "../task/task";

/** From W = `from` on, a value gains `cash + slope × (W − from) + Σ weights[s] × parts[s]`. */
export interface Rise {
  readonly from: number;
  readonly cash: number;
  readonly slope: number;
  readonly weights: readonly number[];
}

/** A value against a level W: `base` holds throughout, with its slope counted from W = 0. */
export interface Profile {
  readonly base: Rise;
  /** Ascending. */
  readonly rises: readonly Rise[];
}

/** Amounts that differ by less than this share of themselves are the same one, by another route. */
const ROUNDOFF = 1e-13;

/** A state's part just before an event, in terms of the parts just after it. */
export function profileOf(task: Task, bands: readonly (readonly Band[])[], state: number): Profile {
  const { cash, parts } = makeUpOf(task, state);
  const lists = parts.map((part) => bands[part]);
  const bounds = [...new Set(lists.flat().map(({ from }) => from))].sort((a, b) => a - b);
  const pieces = bounds.map((from) => {
    const [own, target] = lists.map((list) => inParts(task, list.findLast((band) => band.from <= from) ?? list[0]));
    return { ...(target ? difference(own, target) : { ...own, cash: own.cash - cash }), from };
  });
  const rises = pieces.slice(1).map((piece, at): Rise => {
    const [rise, before] = [difference(piece, pieces[at]), pieces[at]];
    const valueOf = (own: Rise): number => own.cash + own.slope * piece.from;
    return { ...rise, cash: less(valueOf(piece), valueOf(before)) };
  });
  return { base: { ...pieces[0], from: 0 }, rises: rises.filter((rise) => !isNothing(rise)) };
}

export function isNothing({ cash, slope, weights }: Rise): boolean {
  return cash === 0 && slope === 0 && weights.every((weight) => weight === 0);
}

function inParts(task: Task, band: Band): Rise {
  const weights = band.carried.map(() => 0);
  let { cash } = band;
  band.carried.forEach((weight, state) => {
    if (weight === 0) return;
    const makeUp = makeUpOf(task, state);
    cash += weight * makeUp.cash;
    for (const part of makeUp.parts) weights[part] += weight;
  });
  return { from: band.from, cash, slope: band.slope, weights };
}

function difference(a: Rise, b: Rise): Rise {
  return {
    from: a.from,
    cash: less(a.cash, b.cash),
    slope: less(a.slope, b.slope),
    weights: a.weights.map((weight, state) => less(weight, b.weights[state])),
  };
}

function less(a: number, b: number): number {
  return Math.abs(a - b) <= ROUNDOFF * Math.abs(a) ? 0 : a - b;
}
