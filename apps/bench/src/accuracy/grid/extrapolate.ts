import { listOf } from "../random-draws";
import type { Axis } from "./axis";
import { datesOf, isContinuous } from "./dates";
import { isRidged, type Problem } from "./problem";
import { solve } from "./solve";

/** With fewer steps than this, extrapolated prices agree too often by luck. */
const LEAST_STEPS = 32;

/** The powers of the time step that extrapolation removes. */
function ordersOf(problem: Problem): number[] {
  const { shape, rights } = problem;
  if (!isContinuous(problem)) return [];
  // Paths cross a ridge or a jump of the payoff between dates, where the holder would have exercised.
  const onEdge = isRidged(problem) || shape === "all-above" || shape === "basket-digital";
  return rights.exercise === "american" && onEdge ? [0.5, 1, 1.5] : [1, 1.5];
}

/** The fewest halvings of the time steps that give an estimate of their error. */
export function leastHalvings(problem: Problem): number {
  if (!isContinuous(problem)) return 0;
  return Math.max(ordersOf(problem).length + 1, Math.ceil(Math.log2(LEAST_STEPS / datesOf(problem, 1).length)));
}

/** Returns the prices on a grid in the limit of short steps, from ever shorter ones. No grid is solved twice. */
export function createExtrapolator(problem: Problem): (axes: readonly Axis[], halvings: number) => number[] {
  const solved = new Map<string, number>();
  return (axes, halvings) => {
    const prices = listOf(halvings + 1, (halving) => {
      const key = `${axes.map(({ nodes }) => nodes.length).join()}/${halving}`;
      const price = solved.get(key) ?? solve(problem, axes, datesOf(problem, 2 ** halving));
      solved.set(key, price);
      return price;
    });
    return ordersOf(problem).reduce(
      (values, order) => values.slice(1).map((value, n) => value + (value - values[n]) / (2 ** order - 1)),
      prices,
    );
  };
}
