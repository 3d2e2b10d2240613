import type { Reference } from "@fullgrid/references";
import { axisOf, FIRST_EVEN_LEVEL, levelWith, type Axis } from "./axis";
import { datesOf, isContinuous } from "./dates";
import { createExtrapolator, leastHalvings } from "./extrapolate";
import { inPrincipalFrame } from "./frame";
import { isOnBasket, type Problem } from "./problem";
import { solve } from "./solve";

export type Bounds = Pick<Reference, "lower" | "upper" | "method">;

/** Nodes times dates, for the finest grid at an effort of 1. */
const WORK_LIMIT = 2e8;
/** Three fields of this size take 1.5 GB. */
const MAX_NODES = 6e7;
/** An error that falls only as the square of the spacing is still 1.45 times the last change. Most fall much faster. */
const LAST_CHANGE = 1.5;
/** This share of the change before that guards against two prices that agree by chance. */
const EARLIER_CHANGE = 0.4;
/** The cut tails of the Gaussian weights, and their aliasing, move the price by less than this share. */
const KERNEL_ERROR = 1e-6;

/**
 * The first axis starts with this spacing, in deviations between dates. On coarser grids the blur of the
 * smoothed steps can stay level from one grid to the next.
 */
const FIRST_SPACING = 0.5;
/** What applies at all times counts as this many dates, so that two refinements resolve the fewest steps that are used. */
const CONTINUOUS_DATES = 8;

/** How fine each axis is. The last entry is the number of times that the time steps are halved. */
type Levels = readonly number[];

interface Estimate {
  readonly levels: Levels;
  readonly price: number;
  readonly uncertainty: number;
}

/**
 * Prices by backward induction on a dense grid, and refines whichever axis, or the time step, has the most error for its
 * cost. The uncertainty is the sum over them all. `undefined` if the work limit leaves one of them unmeasured.
 */
export function gridReference(
  contract: Problem,
  allowed: (price: number) => number,
  effort: number,
): Bounds | undefined {
  const problem = inPrincipalFrame(contract);
  const extrapolate = createExtrapolator(problem);
  let levels = firstLevels(problem);
  const time = levels.length - 1;
  const axesAt = (at: Levels): Axis[] => at.slice(0, time).map((level, k) => axisOf(problem, k, level));
  const nodesAt = (at: Levels): number => axesAt(at).reduce((count, { nodes }) => count * nodes.length, 1);
  const datesAt = (at: Levels): number => datesOf(problem, 2 ** at[time]).length;
  const workAt = (at: Levels): number => nodesAt(at) * datesAt(at);
  const fits = (at: Levels): boolean => nodesAt(at) <= MAX_NODES && workAt(at) <= WORK_LIMIT * effort;
  const limitsAt = (at: Levels): number[] => extrapolate(axesAt(at), at[time]).reverse();
  const moved = (k: number, by: number): Levels => levels.with(k, levels[k] + by);
  const changeOn = (k: number): number => Math.abs(limitsAt(levels)[0] - limitsAt(moved(k, -1))[0]);
  if (!fits(levels.map((level, k) => (k < time ? level + 1 : level)))) return undefined;

  // The changes in price as each axis was refined, latest first. A basket is smooth along a Gauss-Hermite axis, so there
  // one change is enough.
  const changes = axesAt(levels).map((): number[] => []);
  const leastChanges = axesAt(levels).map(({ even }) => (even || !isOnBasket(problem) ? 2 : 1));
  const errors = (): number[] => {
    const limits = limitsAt(levels);
    // A price too small to set its own scale may come from a corner that a few nodes do not reach.
    const leastLevel = !isOnBasket(problem) && allowed(limits[0]) === allowed(0) ? FIRST_EVEN_LEVEL - 1 : 0;
    return [
      ...changes.map((list, k) => (list.length < leastChanges[k] || levels[k] < leastLevel ? Infinity : errorOf(list))),
      errorOf(limits.slice(1).map((limit, n) => Math.abs(limit - limits[n]))),
    ];
  };
  const estimate = (): Estimate => {
    const [price] = limitsAt(levels);
    return { levels, price, uncertainty: sum(errors()) + KERNEL_ERROR * Math.abs(price) };
  };
  const mostWanted = (): number | undefined => {
    const { price, uncertainty } = estimate();
    if (uncertainty <= allowed(price)) return undefined;
    // The errors of the axes show in the changes over time too, and shorter steps would only make them worse.
    const gains = errors().map((error, k) =>
      error >= uncertainty * (k === time ? 0.5 : 0.5 / levels.length) && fits(moved(k, 1))
        ? error / Math.log(1 + workAt(moved(k, 1)) / workAt(levels))
        : 0,
    );
    return Math.max(...gains) > 0 ? gains.indexOf(Math.max(...gains)) : undefined;
  };
  // A change that was measured on another grid must be measured again before it is trusted.
  const remeasure = (): void => changes.forEach((list, k) => list.length > 0 && (list[0] = changeOn(k)));

  let best: Estimate = { levels, price: NaN, uncertainty: Infinity };
  for (;;) {
    if ((mostWanted() ?? time) === time) {
      if (estimate().uncertainty === Infinity) return undefined;
      remeasure();
      if (estimate().uncertainty < best.uncertainty) best = estimate();
    }
    const k = mostWanted();
    if (k === undefined) break;
    levels = moved(k, 1);
    if (k === time) remeasure();
    else changes[k].unshift(changeOn(k));
  }

  const floor = exerciseToday(problem);
  const sizes = axesAt(best.levels).map(({ nodes }) => nodes.length);
  const dates = isContinuous(problem) ? ` and ${datesAt(best.levels)} dates` : "";
  return {
    lower: Math.max(floor, best.price - best.uncertainty),
    upper: Math.max(floor, best.price + best.uncertainty),
    method: `compiled quadrature on ${sizes.join(" × ")} nodes${dates}`,
  };
}

function errorOf([last = 0, earlier = 0]: readonly number[]): number {
  return Math.max(LAST_CHANGE * last, EARLIER_CHANGE * earlier);
}

function sum(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

/** The axes of the barriers and of the payoff are evenly spaced. One that may carry a kink starts with three nodes. */
function firstLevels(problem: Problem): Levels {
  const watched = new Set(problem.rights.barriers?.map(({ asset }) => asset)).size;
  const [, ...later] = problem.assets[0].loadings.map((_, k) =>
    k <= watched ? FIRST_EVEN_LEVEL : Number(!isOnBasket(problem)),
  );
  const dates = Math.max(datesOf(problem, 1).length, isContinuous(problem) ? CONTINUOUS_DATES : 1);
  return [levelWith(FIRST_SPACING / Math.sqrt(dates)), ...later, leastHalvings(problem)];
}

/** What the holder can have at once. */
function exerciseToday(problem: Problem): number {
  const { exercise, barriers } = problem.rights;
  if (exercise !== "american" || barriers?.[0].knock === "in") return 0;
  const axes = problem.assets[0].loadings.map((_, k) => axisOf(problem, k, k === 0 ? FIRST_EVEN_LEVEL : 0));
  return solve(problem, axes, [{ time: 0, exercisable: true, barriers: [] }]);
}
