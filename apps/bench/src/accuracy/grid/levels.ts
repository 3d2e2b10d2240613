import { axisOf, FIRST_EVEN_LEVEL, levelWith, type Axis } from "./axis";
import { datesOf, isContinuous } from "./dates";
import { leastHalvings } from "./extrapolate";
import { isOnBasket, type Problem } from "./problem";

/** Nodes times dates, for the finest grid at an effort of 1. */
const WORK_LIMIT = 2e8;
/** Three fields of this size take 1.5 GB. */
const MAX_NODES = 6e7;
/**
 * The first axis starts with this spacing, in deviations between dates. On coarser grids the blur of the smoothed steps
 * can stay the same from one grid to the next.
 */
const FIRST_SPACING = 0.5;
/** What applies at all times counts as this many dates, so that two refinements resolve the longest steps in use. */
const CONTINUOUS_DATES = 8;

/** How fine each axis is. The last entry is the number of times that the time steps are halved. */
export type Levels = readonly number[];

export interface Grid {
  readonly axes: readonly Axis[];
  readonly nodes: number;
  readonly dates: number;
}

/** The axes of the barriers and of the payoff are evenly spaced. One that may carry a kink starts with three nodes. */
export function firstLevels(problem: Problem): Levels {
  const watched = new Set(problem.rights.barriers?.map(({ asset }) => asset)).size;
  const [, ...later] = problem.assets[0].loadings.map((_, k) =>
    k <= watched ? FIRST_EVEN_LEVEL : Number(!isOnBasket(problem)),
  );
  const dates = Math.max(datesOf(problem, 1).length, isContinuous(problem) ? CONTINUOUS_DATES : 1);
  return [levelWith(FIRST_SPACING / Math.sqrt(dates)), ...later, leastHalvings(problem)];
}

export function gridAt(problem: Problem, levels: Levels): Grid {
  const axes = levels.slice(0, -1).map((level, k) => axisOf(problem, k, level));
  const nodes = axes.reduce((count, axis) => count * axis.nodes.length, 1);
  return { axes, nodes, dates: datesOf(problem, 2 ** levels[axes.length]).length };
}

export function workOf({ nodes, dates }: Grid): number {
  return nodes * dates;
}

export function fits(grid: Grid, effort: number): boolean {
  return grid.nodes <= MAX_NODES && workOf(grid) <= WORK_LIMIT * effort;
}
