import type { Reference } from "@fullgrid/references";
import { axisOf, FIRST_EVEN_LEVEL } from "./axis";
import { isContinuous } from "./dates";
import { createExtrapolator } from "./extrapolate";
import { inPrincipalFrame } from "./frame";
import { firstLevels, fits, gridAt, workOf, type Levels } from "./levels";
import { isOnBasket, type Problem } from "./problem";
import { solve } from "./solve";

export type Bounds = Pick<Reference, "lower" | "upper" | "method">;

/** An error that falls only as the square of the spacing is still 1.45 times the last change. Most fall much faster. */
const LAST_CHANGE = 1.5;
/** This share of the change before that guards against two prices that agree by chance. */
const EARLIER_CHANGE = 0.4;
/** The cut tails of the Gaussian weights, and their aliasing, move the price by less than this share. */
const KERNEL_ERROR = 1e-6;

interface Estimate {
  readonly levels: Levels;
  readonly price: number;
  readonly uncertainty: number;
}

/**
 * Prices by backward induction on a dense grid, and refines whichever axis, or the time step, has the most error for
 * its cost. The uncertainty is the sum over them all. `undefined` if the work limit leaves one of them unmeasured.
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
  const limitsAt = (at: Levels): number[] => extrapolate(gridAt(problem, at).axes, at[time]).reverse();
  const moved = (k: number, by: number): Levels => levels.with(k, levels[k] + by);
  const changeOn = (k: number): number => Math.abs(limitsAt(levels)[0] - limitsAt(moved(k, -1))[0]);
  const allRefined = levels.map((level, k) => (k < time ? level + 1 : level));
  if (!fits(gridAt(problem, allRefined), effort)) return undefined;

  // The changes in price as each axis was refined, latest first. A basket is smooth along a Gauss-Hermite axis, so
  // there one change is enough.
  const leastChanges = gridAt(problem, levels).axes.map(({ even }) => (even || !isOnBasket(problem) ? 2 : 1));
  const changes = leastChanges.map((): number[] => []);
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
    const gains = errors().map((error, k) => {
      const finer = gridAt(problem, moved(k, 1));
      // The axes' errors show in the changes over time too, so steps are halved only if they have most of the error.
      const matters = 2 * error >= uncertainty / (k === time ? 1 : levels.length);
      return matters && fits(finer, effort) ? error / Math.log(1 + workOf(finer) / workOf(gridAt(problem, levels))) : 0;
    });
    return Math.max(...gains) > 0 ? gains.indexOf(Math.max(...gains)) : undefined;
  };
  // A change that was measured on another grid must be measured again before it is trusted.
  const remeasure = (): void => {
    for (const [k, list] of changes.entries()) list[0] = changeOn(k);
  };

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
  const { axes, dates } = gridAt(problem, best.levels);
  const sizes = axes.map(({ nodes }) => nodes.length).join(" × ");
  return {
    lower: Math.max(floor, best.price - best.uncertainty),
    upper: Math.max(floor, best.price + best.uncertainty),
    method: `compiled quadrature on ${sizes} nodes${isContinuous(problem) ? ` and ${dates} dates` : ""}`,
  };
}

function errorOf([last = 0, earlier = 0]: readonly number[]): number {
  return Math.max(LAST_CHANGE * last, EARLIER_CHANGE * earlier);
}

function sum(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

/** What the holder can have at once. */
function exerciseToday(problem: Problem): number {
  const { exercise, barriers } = problem.rights;
  if (exercise !== "american" || barriers?.[0].knock === "in") return 0;
  const axes = problem.assets[0].loadings.map((_, k) => axisOf(problem, k, k === 0 ? FIRST_EVEN_LEVEL : 0));
  return solve(problem, axes, [{ time: 0, exercisable: true, barriers: [] }]);
}
