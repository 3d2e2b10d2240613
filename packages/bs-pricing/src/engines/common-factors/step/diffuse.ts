import { add, roundMixture, type TensorTrain } from "@fullgrid/tt-core";
import { isWalled } from "../asset/axis";
import type { Task } from "../task/task";
import { constantOn, type Grid } from "./grid";
import { kernelsOn, type Step } from "./stage-kernels";
import { type Stage, stagesOf } from "./stages";
import { isWatched, makeUpOf, type Parts } from "./states";

/** The parts at a step's start, from those at its end. */
export function diffuse(step: Step, parts: Parts): Parts {
  const { task, layout, date, start, end } = step;
  const discount = task.model.discount(start.time, end.time);
  const isBridged = layout.dates[date].bridge !== undefined;
  // A rebate is paid when the barrier is touched, so it is not discounted with the rest. Under a continuous watch half
  // of the difference is counted at either end of the step; today's part must vanish on the barrier, and takes none.
  const atStart = isBridged && date > 0 ? 0.5 : 0;
  let values = withCash(task, parts, end, (1 - atStart) * (1 - 1 / discount));
  stagesOf(task.factors, layout.orders[date], layout.reach)
    .toReversed()
    .forEach((stage, turn, { length }) => {
      const rows = turn === length - 1 ? start : end;
      const kernels = task.assets.map((_, axis) => kernelsOn(step, stage, axis, rows));
      const coefficients = stage.weights.map((weight) => (stage.main ? discount : 1) * weight);
      values = values.map((train, state): TensorTrain | undefined => {
        if (!train) return undefined;
        step.checkTime();
        const sides = isBridged && isWatched(task, state) ? sidesOf(task, stage) : [undefined];
        const mixtures = sides.map((side) => ({
          train,
          coefficients: coefficients.map((coefficient) => coefficient / sides.length),
          matrices: kernels.map((kernel) => kernel(side)),
        }));
        const seed = task.seed + date;
        return roundMixture(mixtures, { rank: layout.ranks[state].step, weights: rows.weights, seed });
      });
    });
  return withCash(task, values, start, atStart * (discount - 1));
}

/** Adds a share of what each state pays when it is knocked out. */
function withCash(task: Task, parts: Parts, grid: Grid, share: number): Parts {
  return parts.map((part, state) => {
    const amount = share * makeUpOf(task, state).cash;
    return amount === 0 ? part : part ? add(part, constantOn(grid, amount)) : constantOn(grid, amount);
  });
}

/** The ways in which the assets' bridges lean together. */
function sidesOf({ walls }: Task, { assets }: Stage): number[] {
  const leaning = walls.filter((own, axis) => isWalled(own) && assets[axis].loading !== 0);
  return leaning.length > 1 ? [-1, 1] : [0];
}
