import type { ContinuousBarrier } from "../../contract/event";
import { scheduleOf } from "../../contract/schedule";
import type { Axis } from "../../field/field";
import { rateIntervals } from "../../model/model";
import { unionOf } from "../../numerics/step-function";
import type { Problem } from "../engine";
import { assetOf } from "./line";
import { ridgesOf } from "./ridges";
import { COARSEST_STEP, FIRST_STEPS, LEAST_DEVIATION, MOST_FIRST_NODES, TAIL_SHARE } from "./tuning";

/** The nodes and the time steps of one run, as plain data. From one level to the next, both halve. */
export interface Layout {
  /** In the log-spot. It has a node on each continuous barrier that it reaches. */
  readonly axis: Axis;
  /** The node nearest to each of these log-spots is moved onto it. */
  readonly ridges: readonly number[];
  /** Steps end at these times too, where the rate, the yield or the vol changes. */
  readonly stops: readonly number[];
  /** The count of steps before each event or stop. */
  readonly steps: readonly number[];
  /** The step at which drift no longer outweighs diffusion. A coarser grid may not see the boundary layers at all. */
  readonly resolvingStep: number;
}

export function coarsestLayout(problem: Problem): Layout {
  const { model, contract } = problem;
  const [asset, { maturity }] = [assetOf(problem), contract];
  const variance = model.covariance(0, maturity)[asset][asset];
  const deviation = Math.max(Math.sqrt(variance * maturity), LEAST_DEVIATION);
  const drift = Math.max(
    ...rateIntervals(model, maturity).map(([from, to]) => Math.abs(model.carry(asset, from, to) - variance / 2)),
  );
  const resolvingStep = Math.min(
    COARSEST_STEP.ofDeviation * Math.min(deviation, 1),
    (COARSEST_STEP.ofLayer * deviation ** 2) / (drift * maturity),
  );
  const [lowest, highest] = rangeOf(problem, deviation);
  const ridges = ridgesOf(problem, lowest, highest);
  const barriers = corridorOf(contract.barriers).filter((level) => level > lowest && level < highest);
  const step = Math.max(resolvingStep, (highest - lowest) / MOST_FIRST_NODES);
  const stops = unionOf([model.rateKnots, model.vols[asset].variesInTime ? model.vols[asset].times : []]);
  const ends = scheduleOf(contract, [], stops).map(({ time }) => time);
  const steps = Math.min(FIRST_STEPS.fewest * Math.max(1, (drift * maturity) / deviation), FIRST_STEPS.most);
  return {
    axis: axisThrough(barriers.length > 0 ? barriers : ridges.slice(0, 1), [lowest, highest], step),
    ridges,
    stops,
    steps: ends.map((end, k) => Math.ceil(steps * Math.sqrt((end - (ends[k - 1] ?? 0)) / maturity))),
    resolvingStep,
  };
}

export function finerLayout(layout: Layout): Layout {
  const { start, step, size } = layout.axis;
  return {
    ...layout,
    axis: { start, step: step / 2, size: 2 * size - 1 },
    steps: layout.steps.map((count) => 2 * count),
  };
}

/** Nodes times steps. */
export function workOf({ axis, steps }: Layout): number {
  return axis.size * steps.reduce((sum, count) => sum + count);
}

/** The log-spots of the highest barrier below and of the lowest above. A side without one is infinite. */
export function corridorOf(barriers: readonly ContinuousBarrier[]): [lower: number, upper: number] {
  const levels = (side: ContinuousBarrier["direction"]): number[] =>
    barriers.filter(({ direction }) => direction === side).map(({ level }) => Math.log(level));
  return [Math.max(...levels("down")), Math.min(...levels("up"))];
}

/** The log-spots that paths reach, also with the spot as numeraire, which is where a call's value comes from. */
function rangeOf(problem: Problem, deviation: number): [lowest: number, highest: number] {
  const { model, contract, region, settings } = problem;
  const asset = assetOf(problem);
  const reach = Math.sqrt(-2 * Math.log(TAIL_SHARE * settings.tolerance)) * deviation + deviation ** 2 / 2;
  const growths = rateIntervals(model, contract.maturity).map(([, end]) => model.carry(asset, 0, end) * end);
  const [lower, upper] = [region?.lower, region?.upper].map((spots = model.spots) => Math.log(spots[asset]));
  return [lower + Math.min(0, ...growths) - reach, upper + Math.max(0, ...growths) + reach];
}

/** Even nodes over a range, with one on each of at most two ascending places. */
function axisThrough(places: readonly number[], [lowest, highest]: readonly number[], longest: number): Axis {
  const [anchor = lowest, other = anchor] = places;
  const width = other - anchor;
  const step = width > 0 ? width / Math.ceil(Math.max(width / longest, 1 / COARSEST_STEP.ofCorridor)) : longest;
  const start = anchor - step * Math.ceil((anchor - lowest) / step);
  return { start, step, size: Math.ceil((highest - start) / step) + 1 };
}
