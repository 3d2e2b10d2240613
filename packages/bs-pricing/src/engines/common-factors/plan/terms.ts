import type { Task } from "../task/task";
import { TERMS } from "../tuning";
import type { StepDate } from "./dates";
import type { Resolution } from "./resolution";

/** The orders of one step's quadratures. */
export interface Orders {
  readonly main: number;
  /** One for each of the minor factors' halves. Those with a zero, being weak, share one stage. */
  readonly halves: readonly number[];
}

/** For the step from `before` to a date, on a grid of the given spacing. */
export function ordersOf(
  { factors }: Task,
  date: StepDate,
  before: number,
  spacing: number,
  resolution: Resolution,
): Orders {
  const { time, period, resolved, bridge } = date;
  // Before the first event nothing has spread the paths, and the quadrature must hold point by point.
  const ofSpacing = time <= period ? TERMS.ofSpacingToday : TERMS.ofSpacing;
  const density = TERMS.density * TERMS.perLevel ** resolution.terms * TERMS.perNodeLevel ** resolution.nodes;
  // The chance of touching a barrier changes over one step's own moves, however coarse the grid.
  const steps = Math.min(resolved / (time - before), bridge === undefined ? Infinity : 1);
  // A factor's points must resolve the value, which the other moves and the grid itself have smoothed.
  const orderFor = (strength: number): number => {
    const smoothing = 1 / strength + ofSpacing * spacing ** 2 * steps;
    return TERMS.least + resolution.terms + Math.floor(density / smoothing + TERMS.roundUp);
  };
  const weak = TERMS.weak / TERMS.weakPerLevel ** resolution.terms;
  const isShared = factors.halves.filter((half) => half && half.strength < weak).length > 1;
  return {
    main: factors.main.strength > 0 ? orderFor(factors.main.strength) : 1,
    halves: factors.halves.map((half) => (!half || (isShared && half.strength < weak) ? 0 : orderFor(half.strength))),
  };
}
