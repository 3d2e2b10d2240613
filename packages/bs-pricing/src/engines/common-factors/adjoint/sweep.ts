import type { Model } from "../../../model/model";
import type { Layout } from "../plan/layout";
import { type Grid, gridOn, todaysGrid } from "../step/grid";
import type { Task } from "../task/task";

/** What the sweep from today to maturity adds up. */
export interface Sweep {
  readonly moved: readonly Moved[];
  /** The derivative in each correlation, as `[axis][later axis]`. Absent if it is not wanted. */
  readonly byPair?: number[][];
}

/** A slightly other model, and the change in the value that it has made so far. */
export interface Moved {
  readonly task: Task;
  /** Its grid on a date, or today's for −1. A barrier that stands for fixings moves with the vol, and its nodes with it. */
  readonly gridOn: (date: number) => Grid;
  change: number;
}

export function movedIn(base: Task, layout: Layout, model: Model): Moved {
  const task = { ...base, model };
  const grids: Grid[] = [];
  return {
    task,
    gridOn: (date) => (grids[date + 1] ??= date < 0 ? todaysGrid(layout) : gridOn(task, layout, date)),
    change: 0,
  };
}

export function isSameAxis(first: Grid, second: Grid, axis: number): boolean {
  const [own, other] = [first, second].map(({ axes }) => axes[axis].nodes);
  return own[0] === other[0] && own.at(-1) === other.at(-1);
}

/** A density is rounded in the norm that is dual to the value's, since it is their product that counts. */
export function dualOf(grid: Grid): Grid {
  return { ...grid, weights: grid.weights.map((axis) => axis.map((weight) => 1 / weight)) };
}
