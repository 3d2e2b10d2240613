import { maxRankOf } from "@fullgrid/tt-core";
import type { WeightedPivots } from "@fullgrid/tt-cross";
import type { Field } from "../../field/field";
import { applyEvent, applyPointwise, applyTest } from "./events/apply";
import { crossOf, type Pivots } from "./events/cross";
import type { Scene } from "./events/scene";
import type { Layout } from "./plan/layout";
import type { Task } from "./task/task";
import { diffuse, type Pass } from "./step/diffuse";
import { fieldsOf } from "./step/fields";
import { gridOn, todaysGrid } from "./step/grid";
import type { Step } from "./step/stage-kernels";
import { type Parts, reachableStates } from "./step/states";

export interface Run {
  readonly layout: Layout;
  readonly fields: readonly Field[];
  readonly pivots: Pivots;
  readonly maxRank: number;
}

/** What was applied on one date, and in the step up to it. */
export interface DateRecord {
  readonly scene: Scene;
  /** The parts just after the date's event, and just after its test. */
  readonly afterEvent: Parts;
  readonly afterTest: Parts;
  readonly step: Step;
  readonly passes: readonly Pass[];
}

export interface RunOptions {
  /** Takes a record of each date, the latest first. */
  readonly tape?: DateRecord[];
  /** The pivots of an earlier run of the same layout. */
  readonly frozen?: Pivots;
  /** Called often, with the share of the run that is done. It may throw to end the run. */
  readonly onStep?: (fraction: number) => void;
}

/** Takes a contract from its maturity back to today. */
export function runBackward(task: Task, layout: Layout, { tape, frozen, onStep }: RunOptions = {}): Run {
  const { contract, outline } = task;
  const { dates } = layout;
  const reachable = reachableStates(task);
  const pivots: WeightedPivots[][] = [];
  let parts: Parts = new Array<undefined>(contract.states).fill(undefined);
  let [date, grid, maxRank] = [dates.length - 1, gridOn(task, layout, dates.length - 1), 1];
  const checkTime = (): void => onStep?.(1 - (date + 1) / dates.length);
  const cross = crossOf(task.seed, pivots, checkTime, frozen);

  for (let states: readonly number[] = []; date >= 0; date--) {
    const { event, exercise, test } = dates[date];
    const [scene, afterEvent] = [{ task, grid, ranks: layout.ranks, cross }, parts];
    if (event !== undefined) parts = applyEvent(scene, outline.events[event], (states = reachable[event]), parts);
    if (exercise && contract.exercise) parts = applyPointwise(scene, contract.exercise.on, states, parts);
    const afterTest = parts;
    if (test !== undefined && outline.watch) parts = applyTest(scene, outline.watch.trigger, test, parts);
    maxRank = Math.max(maxRank, ...parts.map((part) => (part ? maxRankOf(part) : 1)));
    const start = date > 0 ? gridOn(task, layout, date - 1) : todaysGrid(layout);
    const [step, passes] = [{ task, layout, date, start, end: grid, checkTime }, new Array<Pass>()];
    parts = diffuse(step, parts, tape && passes);
    tape?.push({ scene, afterEvent, afterTest, step, passes });
    grid = start;
  }
  return { layout, fields: fieldsOf(task, layout, grid, parts), pivots, maxRank };
}
