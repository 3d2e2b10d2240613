import type { Axis } from "../../../field/field";
import { dot } from "../../../numerics/vectors";
import { type AssetAxis, axisOf, NO_WALLS } from "../asset/axis";
import { HALF_STENCIL } from "../asset/interpolator";
import { volOver } from "../asset/span";
import { type Task, wallsAt } from "../task/task";
import { AXIS, CHAIN, TODAY } from "../tuning";
import { datesOf, type StepDate } from "./dates";
import { biasOf, fixingsOf } from "./fixings";
import { factorRule } from "./quadrature";
import { type Ranks, ranksOf } from "./ranks";
import type { Resolution } from "./resolution";
import { type Orders, ordersOf } from "./terms";

/** All that a run follows. It is plain data, and a rerun in a bumped model follows the same. */
export interface Layout {
  /** What it was made for. */
  readonly resolution: Resolution;
  readonly accuracy: number;
  readonly dates: readonly StepDate[];
  /** A bound on the error that the dates leave at every level. */
  readonly bias: number;
  /** `grids[date][axis]`. */
  readonly grids: readonly (readonly AssetAxis[])[];
  /** The even axes of today's field. */
  readonly today: readonly Axis[];
  /** How far the grids reach, in standard deviations. */
  readonly reach: number;
  /** The distance between nodes, in standard deviations of the period that a grid resolves. */
  readonly spacing: number;
  /** The walk's nodes to a standard deviation. */
  readonly fineness: number;
  /** One for each date. */
  readonly orders: readonly Orders[];
  /** One for each state. None has more than state 0. */
  readonly ranks: readonly Ranks[];
}

/** `accuracy` is the error allowed, as a share of the contract's size. */
export function layoutOf(task: Task, resolution: Resolution, accuracy: number): Layout {
  const fixings = fixingsOf(task, resolution.steps, accuracy);
  const dates = datesOf(task, resolution.steps, fixings);
  const reach = Math.sqrt(-2 * Math.log(Math.min(accuracy, AXIS.loosest))) + AXIS.reachPerLevel * resolution.nodes;
  const spacing = AXIS.spacing / AXIS.perLevel ** resolution.nodes;
  const today = task.assets.map((_, axis) => todaysAxis(task, axis, dates[0].resolved, spacing));
  return {
    resolution,
    accuracy,
    dates,
    bias: biasOf(task, fixings),
    grids: dates.map((date, at) => gridOf(task, date, dates[at - 1]?.time ?? 0, today, reach, spacing)),
    today,
    reach,
    spacing,
    fineness: CHAIN.fineness + resolution.nodes,
    orders: dates.map((date, at) => ordersOf(task, date, dates[at - 1]?.time ?? 0, spacing, resolution)),
    ranks: ranksOf(task, resolution.rank),
  };
}

/** The most terms of a main factor in any step. */
export function mostTerms({ orders, reach }: Layout): number {
  return factorRule(
    orders.reduce((most, { main }) => Math.max(most, main), 1),
    reach,
  ).points.length;
}

function gridOf(
  task: Task,
  date: StepDate,
  before: number,
  today: readonly Axis[],
  reach: number,
  spacing: number,
): AssetAxis[] {
  const { model, contract } = task;
  const { time, bridge, resolved } = date;
  const covariance = model.covariance(0, time);
  return task.assets.map((asset, axis) => {
    task.checkTime();
    // A payoff that grows with the spots draws its value from paths that are shifted by their covariance.
    const shifts = contract.shape.growth.map(({ powers }) => dot(powers, covariance[asset]));
    const deviations = (shift: number): number => (shift > 0 ? shift * Math.sqrt(time / covariance[asset][asset]) : 0);
    // After a very short first step, today's outer nodes would lie beyond the paths' reach.
    const margin = time < resolved / 2 ? HALF_STENCIL * today[axis].step : 0;
    return axisOf({
      life: { model, asset, from: 0, to: time },
      local: { model, asset, from: Math.min(before, Math.max(time - resolved, 0)), to: time },
      lowest: task.ranges[axis][0] - margin,
      highest: task.ranges[axis][1] + margin,
      reach: [reach + deviations(-Math.min(0, ...shifts)), reach + deviations(Math.max(0, ...shifts))],
      // A geometric mean goes as a root of each spot, and a custom payoff may.
      powerAtZero: task.outline.events.at(-1)?.table ? 1 : 1 / (task.assets.length + 1),
      period: resolved,
      spacing,
      walls: bridge === undefined ? NO_WALLS : wallsAt(task, axis, time, bridge),
    });
  });
}

/** How much finer than any other date's today's nodes are, and the walk and the scores of the step from them. */
export function todaysFineness({ ranges }: Task): { nodes: number; walk: number; scores: number } {
  return ranges.every(([lowest, highest]) => lowest === highest) ? TODAY.atSpots : TODAY.overRegion;
}

function todaysAxis(task: Task, axis: number, resolved: number, spacing: number): Axis {
  const { model, assets, ranges } = task;
  const [lowest, highest] = ranges[axis];
  const vol = volOver({ model, asset: assets[axis], from: 0, to: resolved });
  const vols = Array.from({ length: AXIS.legs + 1 }, (_, leg) => vol(lowest + (leg * (highest - lowest)) / AXIS.legs));
  const widest = (spacing * Math.min(...vols) * Math.sqrt(resolved)) / todaysFineness(task).nodes;
  const step = Math.max(widest, ((highest - lowest) * spacing) / TODAY.mostDeviations);
  const size = Math.ceil((highest - lowest) / step) + 2 * HALF_STENCIL;
  return { start: (lowest + highest - step * (size - 1)) / 2, step, size };
}
