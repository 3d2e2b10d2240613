import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { OutOfTime } from "../engines/refinement/deadline";
import type { Priced, Pricer } from "./pricer";
import type { Unknowns } from "./unknowns";

export interface Fit {
  readonly values: readonly number[];
  readonly priced: readonly Priced[];
  readonly stop: "converged" | "budget" | "rounds";
}

/** Prices to match, and the pricer that is to match them. */
export interface Target {
  readonly prices: readonly number[];
  readonly pricer: Pricer;
  readonly unknowns: Unknowns;
}

interface Box {
  readonly minValues: number[];
  readonly maxValues: number[];
}

const ROUNDS = 16;
const STEPS_A_ROUND = 6;

/**
 * Least squares in the prices, by Levenberg-Marquardt. Each round keeps to a box about its start, since one wild step
 * can cost a long solve. It has converged when, by the slopes, no further step would move the prices noticeably.
 */
export function fitFrom(start: readonly number[], target: Target): Fit {
  const { pricer, unknowns, prices } = target;
  let best = { values: start, priced: pricer(start) };
  const recording: Pricer = (values) => {
    const priced = pricer(values);
    if (misfitOf(priced, prices) < misfitOf(best.priced, prices)) best = { values: [...values], priced };
    return priced;
  };
  try {
    for (let round = 0, values = start, width = 1; round < ROUNDS; round++) {
      const next = descend(values, boxAbout(values, width, unknowns), { ...target, pricer: recording }, STEPS_A_ROUND);
      const priced = pricer(next);
      if (isStationary(next, priced, target)) return { values: next, priced, stop: "converged" };
      if (next.every((value, k) => value === values[k])) width /= 4;
      values = next;
    }
    return { ...best, stop: "rounds" };
  } catch (error) {
    if (error instanceof OutOfTime) return { ...best, stop: "budget" };
    throw error;
  }
}

/** The root mean square of the residuals. */
export function misfitOf(priced: readonly Pick<Priced, "price">[], prices: readonly number[]): number {
  return rootMeanSquare(priced.map(({ price }, quote) => price - prices[quote]));
}

export function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

function boxAbout(values: readonly number[], width: number, { lowest, highest, scaleAt }: Unknowns): Box {
  return {
    minValues: values.map((value) => Math.max(value - 0.7 * width * scaleAt(value), lowest)),
    maxValues: values.map((value) => Math.min(value + width * scaleAt(value), highest)),
  };
}

function isStationary(values: readonly number[], priced: readonly Priced[], target: Target): boolean {
  const linear: Pricer = (moved) =>
    priced.map((one) => ({
      ...one,
      price: one.slopes().reduce((sum, slope, k) => sum + slope * (moved[k] - values[k]), one.price),
    }));
  const next = descend(values, boxAbout(values, 1, target.unknowns), { ...target, pricer: linear }, 20);
  const prices = priced.map(({ price }) => price);
  // An error in the slopes moves the optimum in proportion to the residuals, so those set a floor too.
  const floor = 0.5 * rootMeanSquare(priced.map(({ allowed }) => allowed)) + 0.01 * misfitOf(priced, target.prices);
  return misfitOf(linear(next), prices) <= floor;
}

/**
 * The optimizer's rows are the quotes, in units of the allowed error, and then a faint pull of each parameter towards
 * the spec's value, which holds in place what the quotes do not determine.
 */
function descend(from: readonly number[], box: Box, { prices, pricer, unknowns }: Target, steps: number): number[] {
  const unit = rootMeanSquare(pricer(from).map(({ allowed }) => allowed));
  const pulls = unknowns.start.map((value) => 0.02 / unknowns.scaleAt(value));
  const y = [...prices.map((price) => price / unit), ...unknowns.start.map((value, k) => pulls[k] * value)];
  const rowsAt = (values: readonly number[]): number[] => [
    ...pricer(values).map(({ price }) => price / unit),
    ...values.map((value, k) => pulls[k] * value),
  ];
  const jacobianAt = (values: readonly number[]): number[][] => {
    const rows = rowsAt(values);
    const full = [
      ...pricer(values).map(({ slopes }) => slopes().map((slope) => slope / unit)),
      ...pulls.map((pull, own) => pulls.map((_, k) => (k === own ? pull : 0))),
    ];
    // The optimizer only clips its steps. A parameter that presses on a bound must leave the others free to adapt.
    const pressing = values.map((value, k) => {
      const push = full.reduce((sum, row, at) => sum + row[k] * (y[at] - rows[at]), 0);
      return push > 0 ? value >= box.maxValues[k] : value <= box.minValues[k];
    });
    return full.map((row) => row.map((slope, k) => (pressing[k] ? 0 : slope)));
  };
  const byRow =
    <Row>(rowsOf: (values: readonly number[]) => Row[]) =>
    (values: number[]) => {
      const rows = rowsOf(values);
      return (row: number): Row => rows[row];
    };
  return levenbergMarquardt({ x: y.map((_, row) => row), y }, byRow(rowsAt), {
    ...box,
    initialValues: from,
    jacobianFunction: byRow(jacobianAt),
    damping: 1,
    dampingStepUp: 100,
    maxIterations: steps,
    errorTolerance: 0,
  }).parameterValues;
}
