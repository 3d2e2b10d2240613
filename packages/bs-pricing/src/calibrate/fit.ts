import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { inTime } from "../engines/refinement/deadline";
import { extrapolated, type Job, type Priced, type Pricer, pricerOf, reachOf, type Values } from "./pricer";
import type { CheckedQuote } from "./quotes";
import type { Unknowns } from "./unknowns";

interface Point {
  readonly values: Values;
  readonly priced: readonly Priced[];
}

export interface Fit extends Point {
  readonly stop: "converged" | "budget" | "rounds";
  /** Set if time cut short the search for a better minimum than this plausible one. */
  readonly isLocal?: boolean;
}

/** Prices to match, and the pricer that is to match them. */
export interface Target {
  readonly prices: readonly number[];
  readonly pricer: Pricer;
  /** The pricer follows its slopes for this many scales. */
  readonly reach: number;
  readonly unknowns: Unknowns;
}

interface Box {
  readonly minValues: number[];
  readonly maxValues: number[];
}

/** Steps of a fit. A vol may double in each, and a price far from the money falls about threefold. */
const ROUNDS = 40;
/** Enough for the damping to vanish, and for each parameter of a few to meet its bound. They cost no solve. */
const LINEAR_ITERATIONS = 20;
/** A step that gains less than this share of what its slopes promised was too long. */
const TRUSTED_GAIN = 0.25;
/** An error in the slopes moves the optimum in proportion to the residuals, by about this share of them. */
const SLOPE_ERROR = 0.01;
/** No price is taken to be better than this share of its allowed error, whatever the engine estimates. */
const LEAST_NOISE = 0.01;
/** The pull of a whole scale's move, in allowed errors. It must not bend a fit that has only the noise to go by. */
const PULL = 0.1 * LEAST_NOISE;
/** In a parameter's scales. The implied vols of a smile lie within about this share of their mean. */
const MODEST_MOVE = 0.25;

export function targetOf(quotes: readonly CheckedQuote[], tolerance: number, job: Job): Target {
  return {
    prices: quotes.map(({ price }) => price),
    pricer: pricerOf(quotes, tolerance, job),
    reach: reachOf(tolerance),
    unknowns: job.unknowns,
  };
}

/** The least change in a price that means anything. */
export function noiseOf({ error, allowed }: Priced): number {
  return Math.max(error, LEAST_NOISE * allowed);
}

/** Whether the residuals are all noise, so that no fit could be better. */
export function isMatched({ priced }: Fit, quotes: readonly CheckedQuote[]): boolean {
  return priced.every((one, at) => Math.abs(one.price - quotes[at].price) <= noiseOf(one));
}

/** Whether a modest move would meet any one of the quotes, as it does where they merely scatter about the model. */
export function isPlausible({ values, priced }: Fit, quotes: readonly CheckedQuote[], { scaleAt }: Unknowns): boolean {
  return priced.every(({ price, allowed, slopes }, at) => {
    const reach = slopes().reduce((sum, slope, k) => sum + MODEST_MOVE * Math.abs(slope) * scaleAt(values[k]), allowed);
    return Math.abs(price - quotes[at].price) <= reach;
  });
}

/** Whether no price would notice a large move in a parameter, by its slope. */
export function isFlat({ values, priced }: Fit, along: number, { scaleAt }: Unknowns): boolean {
  return priced.every(({ slopes, allowed }) => Math.abs(slopes()[along]) * scaleAt(values[along]) <= allowed);
}

/**
 * Least squares in the prices, by Gauss-Newton steps within a trust region. The region is a box, at most a scale wide,
 * since one wild step can cost a long solve. It has converged when, by the slopes, no step would move the prices
 * noticeably, or when the slopes have misled it and promise little more.
 */
export function fitFrom(given: Values, target: Target): Fit {
  const { pricer, unknowns, prices } = target;
  const start = given.map((value) => Math.min(Math.max(value, unknowns.lowest), unknowns.highest));
  let best: Point = { values: start, priced: pricer(start) };
  const stop = inTime((): Fit["stop"] => {
    for (let round = 0, width = 1; round < ROUNDS; round++) {
      const misfit = misfitOf(best.priced, prices);
      const floorBy = (errorOf: (priced: Priced) => number): number =>
        0.5 * rootMeanSquare(best.priced.map(errorOf)) + SLOPE_ERROR * misfit;
      const full = linearStep(best, 1, target);
      const step = width < 1 ? linearStep(best, width, target) : full;
      const isLast =
        misfitOf(
          full.priced,
          best.priced.map(({ price }) => price),
        ) <= floorBy(noiseOf);
      const promisesLittle = misfit - misfitOf(full.priced, prices) <= floorBy(({ allowed }) => allowed);
      // The last step is taken if it is short enough to need no solve.
      const length = lengthOf(best.values, step.values, unknowns);
      if (isLast && length > target.reach) return "converged";

      const priced = pricer(step.values);
      const [gain, promise] = [priced, step.priced].map((moved) => misfit - misfitOf(moved, prices));
      if (gain > 0) best = { values: step.values, priced };
      const isMisled = gain <= TRUSTED_GAIN * promise;
      if (isLast || (isMisled && promisesLittle)) return "converged";
      width = isMisled ? Math.min(width, length) / 3 : Math.min(2 * width, 1);
    }
    return "rounds";
  });
  return { ...best, stop: stop ?? "budget" };
}

/** The largest move of a parameter, in its scales. */
function lengthOf(from: Values, to: Values, { scaleAt }: Unknowns): number {
  return Math.max(...from.map((value, k) => Math.abs(to[k] - value) / scaleAt(value)));
}

/** The root mean square of the residuals. */
export function misfitOf(priced: readonly Pick<Priced, "price">[], prices: readonly number[]): number {
  return rootMeanSquare(priced.map(({ price }, quote) => price - prices[quote]));
}

export function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

function boxAbout(values: Values, width: number, { lowest, highest, scaleAt }: Unknowns): Box {
  return {
    minValues: values.map((value) => Math.max(value - 0.7 * width * scaleAt(value), lowest)),
    maxValues: values.map((value) => Math.min(value + width * scaleAt(value), highest)),
  };
}

/**
 * The best point of a box if prices followed their slopes, by Levenberg-Marquardt. Its rows are the quotes, in units of
 * the allowed error, and then a faint pull on each parameter, which holds in place what the quotes do not determine.
 */
function linearStep({ values: from, priced }: Point, width: number, { prices, unknowns }: Target): Point {
  const box = boxAbout(from, width, unknowns);
  const pricedAt = (values: Values): Priced[] => priced.map((one) => extrapolated(one, from, values));
  const unit = rootMeanSquare(priced.map(({ allowed }) => allowed));
  const pulls = from.map((value) => PULL / unknowns.scaleAt(value));
  const y = [...prices.map((price) => price / unit), ...from.map((value, k) => pulls[k] * value)];
  const rowsAt = (values: Values): number[] => [
    ...pricedAt(values).map(({ price }) => price / unit),
    ...values.map((value, k) => pulls[k] * value),
  ];
  const full = [
    ...priced.map(({ slopes }) => slopes().map((slope) => slope / unit)),
    ...pulls.map((pull, own) => pulls.map((_, k) => (k === own ? pull : 0))),
  ];
  const jacobianAt = (values: Values): number[][] => {
    const rows = rowsAt(values);
    // The optimizer only clips its steps. A parameter that presses on a bound must leave the others free to adapt.
    const pressing = values.map((value, k) => {
      const push = full.reduce((sum, row, at) => sum + row[k] * (y[at] - rows[at]), 0);
      return push > 0 ? value >= box.maxValues[k] : value <= box.minValues[k];
    });
    return full.map((row) => row.map((slope, k) => (pressing[k] ? 0 : slope)));
  };
  const byRow =
    <Row>(rowsOf: (values: Values) => Row[]) =>
    (values: number[]) => {
      const rows = rowsOf(values);
      return (row: number): Row => rows[row];
    };
  const values = levenbergMarquardt({ x: y.map((_, row) => row), y }, byRow(rowsAt), {
    ...box,
    initialValues: from,
    jacobianFunction: byRow(jacobianAt),
    damping: 1,
    dampingStepUp: 100,
    maxIterations: LINEAR_ITERATIONS,
    errorTolerance: 0,
  }).parameterValues;
  return { values, priced: pricedAt(values) };
}
