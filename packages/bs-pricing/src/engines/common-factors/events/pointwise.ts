import type { TensorTrain } from "@fullgrid/tt-core";
import { createScratch } from "@fullgrid/tt-core/linalg";
import type { FibreBlock } from "@fullgrid/tt-cross";
import type { Cell, Transition } from "../../../contract/event";
import { accumulate } from "../../../numerics/vectors";
import { stepsOf } from "../asset/axis";
import type { Grid } from "../step/grid";
import { makeUpOf, type Parts } from "../step/states";
import type { Task } from "../task/task";
import { valuesOf } from "./cross";
import type { Scene } from "./scene";

/** A contract's cell is the same everywhere, so it is the widest within this many deviations of the likeliest nodes. */
const BULK = 1;

export function cellOf({ model, assets }: Task, { axes }: Grid): Cell {
  return axes.map((own, axis) => {
    const nearest = Math.min(...own.distances);
    const step = Math.max(...stepsOf(own).filter((_, node) => own.distances[node] <= nearest + BULK));
    return model.spots.map((_, asset) => (asset === assets[axis] ? step : 0));
  });
}

/** A state's part just before any event, by a cross. `reads` are the states whose values the event needs for it. */
export function crossEvent(
  { task, grid, ranks, cross }: Scene,
  transition: Transition,
  state: number,
  reads: readonly number[],
  parts: Parts,
): TensorTrain {
  const { model, assets, contract } = task;
  const inputs = [...new Set(reads.flatMap((read) => makeUpOf(task, read).parts))].filter((part) => parts[part]);
  const { cash, parts: own } = makeUpOf(task, state);
  const target = own.at(1);
  const nodeSpots = grid.axes.map(({ nodes }) => nodes.map(Math.exp));
  const [ofSpots, ofStates, other] = [createScratch(), createScratch(), createScratch()];
  const fibres = (block: FibreBlock, out: Float64Array): void => {
    const count = block.outer.count * block.size * block.inner.count;
    const spots = model.spots.map((spot, asset) => {
      const [axis, column] = [assets.indexOf(asset), ofSpots(count, asset)];
      return axis < 0 ? column.fill(spot) : valuesOf(block, axis, nodeSpots[axis], column);
    });
    const after = new Array<Float64Array>(contract.states).fill(other(count, 0).fill(0));
    reads.forEach((read, slot) => {
      const makeUp = makeUpOf(task, read);
      after[read] = ofStates(count, slot).fill(makeUp.cash);
      for (const part of makeUp.parts)
        if (parts[part]) accumulate(after[read], 1, block.inputs[inputs.indexOf(part)], count);
    });
    transition({ count, spots }, after, state, out);
    const less = other(count, 1).fill(cash);
    if (target !== undefined) transition({ count, spots }, after, target, less);
    accumulate(out, -1, less, count);
  };
  return cross(
    fibres,
    inputs.flatMap((part) => parts[part] ?? []),
    grid,
    ranks[state].cross,
  );
}
