import { add, type Core, type TensorTrain } from "@fullgrid/tt-core";
import type { Field } from "../../../field/field";
import type { Walls } from "../asset/axis";
import type { Layout } from "../plan/layout";
import type { Task } from "../task/task";
import { constantOn, type Grid } from "./grid";
import { isWatched, makeUpOf, type Parts } from "./states";

/** Live nodes through which a value is continued past a wall, and how many nodes that carries it. */
const CONTINUATION = { from: 4, reach: 5 };
/** A node nearer to a wall than this share of a step says nothing that the wall's own zero does not. */
const TOO_NEAR = 0.25;

/** Today's field of each state. */
export function fieldsOf(task: Task, layout: Layout, grid: Grid, parts: Parts): Field[] {
  const isWalled = task.outline.watch?.times === "continuous" && layout.dates[0].bridge !== undefined;
  const smooth = parts.map((part, state) =>
    part && isWalled && isWatched(task, state)
      ? { cores: part.cores.map((core, axis) => continued(core, grid.axes[axis].nodes, task.walls[axis])) }
      : part,
  );
  return parts.map((_, state) => {
    const makeUp = makeUpOf(task, state);
    const trains = makeUp.parts.flatMap((part): TensorTrain[] => (smooth[part] ? [smooth[part]] : []));
    return {
      axes: layout.today,
      projection: task.assets.map((own) => task.model.spots.map((__, asset) => Number(asset === own))),
      train: trains.length > 0 ? trains.reduce((sum, train) => add(sum, train)) : constantOn(grid, 0),
      cash: makeUp.cash,
      shares: task.model.spots.map(() => 0),
    };
  });
}

/** An odd image has a jump in its second derivative, which would spoil the gammas beside a wall. A polynomial has none. */
function continued(core: Core, nodes: Float64Array, walls: Walls): Core {
  const { left, size, right } = core;
  const data = core.data.slice();
  const step = nodes[1] - nodes[0];
  for (const [wall, inward] of [
    [walls.lower, 1],
    [walls.upper, -1],
  ]) {
    const depths = Array.from(nodes, (x, node) => ({ node, depth: (inward * (x - wall)) / step }));
    const live = depths
      .filter(({ node, depth }) => depth > TOO_NEAR && nodes[node] > walls.lower && nodes[node] < walls.upper)
      .sort((a, b) => a.depth - b.depth)
      .slice(0, CONTINUATION.from);
    for (const { node, depth } of depths.filter((own) => own.depth <= 0)) {
      const at = Math.max(depth, -CONTINUATION.reach);
      const weights = live.map((own) =>
        live.reduce(
          (product, other) => (other === own ? product : (product * (at - other.depth)) / (own.depth - other.depth)),
          at / own.depth,
        ),
      );
      for (let a = 0; a < left; a++) {
        for (let b = 0; b < right; b++) {
          const entry = (row: number): number => (a * size + row) * right + b;
          data[entry(node)] = live.reduce((sum, own, k) => sum + weights[k] * core.data[entry(own.node)], 0);
        }
      }
    }
  }
  return { ...core, data };
}
