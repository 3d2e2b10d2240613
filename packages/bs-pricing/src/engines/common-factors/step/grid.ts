import { rankOne, type TensorTrain } from "@fullgrid/tt-core";
import { dot } from "../../../numerics/vectors";
import { alignedTo, type AssetAxis } from "../asset/axis";
import type { Layout } from "../plan/layout";
import { type Task, wallsAt } from "../task/task";
import { NORM } from "../tuning";

/** The nodes that values are held on at one time. */
export interface Grid {
  readonly time: number;
  readonly axes: readonly AssetAxis[];
  /** The norm in which they are rounded: about the root of the paths' density. */
  readonly weights: readonly Float64Array[];
}

export function gridOn(task: Task, { dates, grids }: Layout, date: number): Grid {
  const { time, bridge = 0 } = dates[date];
  // Correlated assets go far together much more often than a product of their own densities says.
  const variance = task.factors.spread ** NORM.ofSpread;
  return {
    time,
    axes: grids[date].map((own, axis) => alignedTo(own, wallsAt(task, axis, time, bridge))),
    weights: grids[date].map(({ nodes, distances }, axis) => {
      const size = sizeAlong(task, task.assets[axis], time);
      return distances.map(
        (distance, node) =>
          (Math.exp(-(distance ** 2) / (4 * variance)) + NORM.floor) / size(nodes[node]) ** NORM.ofSize,
      );
    }),
  };
}

/** About how much the value grows with one log-spot. Left in the norm, that would draw the rank to where few paths go. */
function sizeAlong({ contract, model }: Task, asset: number, time: number): (x: number) => number {
  const logForwards = model.spots.map((_, own) => model.logForward(own, time));
  const { growth } = contract.shape;
  const amounts = growth.map(({ scale, powers }) => scale * Math.exp(dot(powers, logForwards)));
  const total = amounts.reduce((sum, amount) => sum + amount, 0);
  return (x) =>
    growth.reduce(
      (sum, { powers }, term) => sum + (amounts[term] / total) * Math.exp(powers[asset] * (x - logForwards[asset])),
      1,
    );
}

export function todaysGrid({ today }: Layout): Grid {
  const axes = today.map(({ start, step, size }) => ({
    nodes: Float64Array.from({ length: size }, (_, node) => start + node * step),
    distances: new Float64Array(size),
    onWalls: {},
  }));
  return { time: 0, axes, weights: axes.map(({ nodes }) => nodes.map(() => 1)) };
}

export function constantOn({ axes }: Grid, value: number): TensorTrain {
  return rankOne(axes.map(({ nodes }, axis) => nodes.map(() => (axis === 0 ? value : 1))));
}
