import { constant, maxRankOf, type TensorTrain } from "@fullgrid/tt-core";
import type { WeightedSweep } from "@fullgrid/tt-cross";
import type { Problem } from "../../engine";
import { boxWithinBarriers } from "../grid/box";
import { crossOn } from "../grid/cross";
import { cellOf, fieldAxes, type Mesh, meshOf, plainField, spotsOn } from "../grid/mesh";
import { resample } from "../../../field/resample";
import type { Run, RunPlan } from "../grid/run-plan";
import { type Period, periodsOf } from "./periods";
import { propagatorOf } from "./propagate";
import type { TimeChange } from "./time-change";

/**
 * Algorithms 1 and 2 of Arenstein and Kastoryano (2026), for any contract: from maturity back to today, a cross applies
 * each event, and implicit steps lead to the event before it.
 */
export function stepBack(problem: Problem, plan: RunPlan, timeChange: TimeChange): Run {
  const { contract } = problem;
  const meshes = meshesOf(problem, plan);
  const periods = periodsOf(problem, plan, timeChange);
  const propagator = propagatorOf(problem, plan, meshes);
  let crosses: WeightedSweep[] = [];
  let values: readonly TensorTrain[] = [];
  let [exerciseSeconds, crossRank] = [0, 1];
  for (const period of periods.toReversed()) {
    const started = performance.now();
    const [after, previous] = [values, crosses];
    crosses = meshes.map((_, state) =>
      crossEvent(problem, plan, meshes, { period, state, after, previous: previous[state] }),
    );
    if (contract.exercise && after.length > 0) exerciseSeconds += (performance.now() - started) / 1000;
    crossRank = Math.max(crossRank, ...crosses.map(({ train }) => maxRankOf(train)));
    values = propagator.across(
      period,
      crosses.map(({ train }) => train),
    );
  }
  return {
    fields: values.map((train, state) => plainField(meshes[state], train)),
    maxRank: Math.max(crossRank, propagator.maxRank()),
    unsound: !propagator.isSound(),
    details: {
      timeSteps: periods.reduce((sum, { times }) => sum + times.length - 1, 0),
      bits: Math.max(...plan.bits),
      exerciseSeconds,
    },
  };
}

/** One mesh per state. State 0 ends at the barriers; the states that a barrier delivers go on past it. */
function meshesOf({ contract }: Problem, { box, bits }: RunPlan): Mesh[] {
  const whole = meshOf(box, bits);
  const hasBarrier = meshOf(boxWithinBarriers(box, contract.barriers), bits);
  return Array.from({ length: contract.states }, (_, state) => (state === 0 ? hasBarrier : whole));
}

interface EventTask {
  readonly period: Period;
  readonly state: number;
  /** Every state's values just after the event. Empty at maturity. */
  readonly after: readonly TensorTrain[];
  readonly previous?: WeightedSweep;
}

function crossEvent(
  { model, settings }: Problem,
  plan: RunPlan,
  meshes: readonly Mesh[],
  task: EventTask,
): WeightedSweep {
  const { period, state, after, previous } = task;
  const { event, abrupt } = period;
  const mesh = meshes[state];
  const transition = event.on(cellOf(mesh), model);
  const sizes = fieldAxes(mesh).map(({ size }) => size);
  const inputs = meshes.map((own, other) =>
    after.length === 0 ? constant(sizes, 0) : resample(after[other], fieldAxes(own), fieldAxes(mesh)),
  );
  const spots = mesh.axes.map((axis) => spotsOn(axis, event.time));
  return crossOn(
    mesh,
    {
      valueOf: (points, continuation, out) => transition(points, continuation, state, out),
      spots,
      inputs,
      previous,
      similar: !abrupt,
    },
    plan,
    settings.seed,
  );
}
