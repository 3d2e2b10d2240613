import { scheduleOf } from "../../contract/schedule";
import { exerciseValuesOf } from "../../contract/today";
import type { ContractInModel } from "../../field/features";
import type { Axis, Field } from "../../field/field";
import { piecewiseLinear } from "../../numerics/interpolation";
import { raise } from "../../numerics/vectors";
import { corridorOf, type Layout } from "./layout";
import { assetOf, pointsAt } from "./line";
import type { Span } from "./obstacle";
import { type Grid, knock, stepperOf } from "./step";
import { BESIDE_RIDGE } from "./tuning";

export interface Run {
  readonly layout: Layout;
  readonly fields: readonly Field[];
  /** Whether every solve for the exercise boundary ended. */
  readonly sound: boolean;
}

/** One pass from maturity to today. `onStep` hears the share done, and may throw to end the run. */
export function runBackward(priced: ContractInModel, layout: Layout, onStep?: (fraction: number) => void): Run {
  const { contract, model } = priced;
  const grid = gridOf(priced, layout);
  const [points, step] = [pointsAt(priced, grid.nodes), stepperOf(contract, model, grid)];
  const cell = [model.spots.map((_, asset) => (asset === grid.asset ? layout.axis.step : 0))];
  const states = (): Float64Array[] => Array.from({ length: contract.states }, () => new Float64Array(points.count));
  const schedule = scheduleOf(contract, [], layout.stops);
  let [values, spare, sound] = [states(), states(), true];
  for (let period = schedule.length - 1; period >= 0; period--) {
    const [{ time: end, on }, start] = [schedule[period], schedule[period - 1]?.time ?? 0];
    const transition = on(cell, model);
    spare.forEach((before, state) => transition(points, values, state, before));
    [values, spare] = [spare, values];
    knock(contract, grid, values);
    // Steps grow away from an event, after which the exercise boundary moves as the root of time.
    const timeAt = (done: number): number => end - (end - start) * (done / layout.steps[period]) ** 2;
    for (let done = 0; done < layout.steps[period]; done++) {
      onStep?.(1 - timeAt(done) / contract.maturity);
      sound = step(values, Math.max(timeAt(done + 1), start), timeAt(done)) && sound;
    }
  }
  const fields = values.map((own, state) =>
    fieldOf(priced, layout.axis, grid, own, state === 0 ? grid.corridor : undefined),
  );
  return { layout, fields, sound };
}

function gridOf(priced: ContractInModel, { axis: { start, step, size }, ridges }: Layout): Grid {
  const nearest = (place: number): number => Math.min(Math.max(Math.round((place - start) / step), 0), size - 1);
  const [first, last] = corridorOf(priced.contract.barriers).map(nearest);
  const nodes = Float64Array.from({ length: size }, (_, node) => start + node * step);
  for (const ridge of ridges.toReversed()) if (![first, last].includes(nearest(ridge))) nodes[nearest(ridge)] = ridge;
  // On a jump the holder takes its higher side.
  const [exerciseValues, other] = [-BESIDE_RIDGE, BESIDE_RIDGE].map((move) => {
    const moved = nodes.map((node) => (ridges.includes(node) ? node + move : node));
    return exerciseValuesOf(priced.contract, pointsAt(priced, moved));
  });
  raise(exerciseValues, 1, other, size);
  return { asset: assetOf(priced), nodes, exerciseValues, corridor: { first, last } };
}

/** Values on the even axis. State 0's ends at its barriers, so that no stencil crosses the kink there. */
function fieldOf({ model }: ContractInModel, axis: Axis, grid: Grid, values: Float64Array, corridor?: Span): Field {
  const { first, last } = corridor && corridor.first < corridor.last ? corridor : { first: 0, last: axis.size - 1 };
  const data = values.slice(first, last + 1).map((value, at) => {
    const place = axis.start + (first + at) * axis.step;
    return place === grid.nodes[first + at] ? value : piecewiseLinear(grid.nodes, place, (node) => values[node]);
  });
  return {
    axes: [{ start: axis.start + first * axis.step, step: axis.step, size: data.length }],
    projection: [model.spots.map((_, asset) => Number(asset === grid.asset))],
    train: { cores: [{ left: 1, size: data.length, right: 1, data }] },
    cash: 0,
    shares: model.spots.map(() => 0),
  };
}
