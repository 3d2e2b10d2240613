import { add, maxRankOf, type Mixture, roundMixture, type TensorTrain } from "@fullgrid/tt-core";
import { isWalled } from "../asset/axis";
import type { Task } from "../task/task";
import { constantOn, type Grid } from "./grid";
import { type Kernels, kernelsOn, type Step } from "./stage-kernels";
import { type Stage, stagesOf, stillStage } from "./stages";
import { isWatched, makeUpOf, type Parts } from "./states";

/** One stage of a step, as it was applied. */
export interface Pass {
  readonly stage: Stage;
  /** The first in time starts from the step's starting grid. All others stay on its ending one. */
  readonly isFirst: boolean;
  /** One for each axis. */
  readonly kernels: readonly Kernels[];
  /** The parts at its end. */
  readonly after: Parts;
}

/** The parts at a step's start, from those at its end. Each stage is added to `passes`, the latest first. */
export function diffuse(step: Step, parts: Parts, passes?: Pass[]): Parts {
  const { task, layout, date, start, end } = step;
  const [{ drop }, { atStart, atEnd }] = [layout.dates[date], cashSharesOf(step)];
  const stages = drop ? [stillStage(task.factors)] : stagesOf(task.factors, layout.orders[date], layout.reach);
  const values = stages.reduceRight(
    (after, stage, place) => {
      const rows = place === 0 ? start : end;
      const kernels = task.assets.map((_, axis) => kernelsOn(step, stage, axis, rows));
      const pass = { stage, isFirst: place === 0, kernels, after };
      passes?.push(pass);
      return after.map((train, state): TensorTrain | undefined => {
        if (!train) return undefined;
        step.checkTime();
        const sides = sidesOf(step, stage, state);
        const mixtures = sides.map((side) => mixtureOf(step, pass, train, side, sides.length));
        // A drop smooths nothing, so the value keeps the rank that it has.
        const rank = drop ? maxRankOf(train) : layout.ranks[state].step;
        return roundMixture(mixtures, { rank, weights: rows.weights, seed: task.seed + date });
      });
    },
    withCash(task, parts, end, atEnd),
  );
  return withCash(task, values, start, atStart);
}

/** A stage applied to a train, for one of so many sides. */
export function mixtureOf(
  { task, start, end }: Step,
  { stage, kernels }: Pass,
  train: TensorTrain,
  side: number | undefined,
  sides: number,
): Mixture {
  const discount = stage.main ? task.model.discount(start.time, end.time) : 1;
  return {
    train,
    coefficients: stage.weights.map((weight) => (discount * weight) / sides),
    matrices: kernels.map((kernel) => kernel(side)),
  };
}

/** The ways in which the assets' bridges lean together. A state that no barrier watches has one, which is no side. */
export function sidesOf({ task, layout, date }: Step, { assets }: Stage, state: number): (number | undefined)[] {
  if (layout.dates[date].bridge === undefined || !isWatched(task, state)) return [undefined];
  const leaning = task.walls.filter((own, axis) => isWalled(own) && assets[axis].loading !== 0);
  return leaning.length > 1 ? [-1, 1] : [0];
}

/**
 * A rebate is paid when the barrier is touched, so it is not discounted with the rest. Under a continuous watch half of
 * the difference is counted at either end of the step; today's part must vanish on the barrier, and takes none.
 */
export function cashSharesOf({ task, layout, date, start, end }: Step): Record<"atStart" | "atEnd", number> {
  const discount = task.model.discount(start.time, end.time);
  const early = layout.dates[date].bridge !== undefined && date > 0 ? 0.5 : 0;
  return { atStart: early * (discount - 1), atEnd: (1 - early) * (1 - 1 / discount) };
}

/** Adds a share of what each state pays when it is knocked out. */
function withCash(task: Task, parts: Parts, grid: Grid, share: number): Parts {
  return parts.map((part, state) => {
    const amount = share * makeUpOf(task, state).cash;
    return amount === 0 ? part : part ? add(part, constantOn(grid, amount)) : constantOn(grid, amount);
  });
}
