import { hadamard, type Mixture, rankOne, roundMixture, type TensorTrain } from "@fullgrid/tt-core";
import type { ContractEvent, Transition } from "../../../contract/event";
import type { BandTable, Level, OutlineEvent, Trigger } from "../../../contract/outline";
import { sharesAbove } from "../asset/axis";
import { stride, volOver } from "../asset/span";
import type { Grid } from "../step/grid";
import { isWatched, makeUpOf, type Parts } from "../step/states";
import { type Task, wallsAt } from "../task/task";
import { withExerciseKinksAveraged } from "./exercise-kinks";
import { termsOf } from "./extremes";
import { cellOf, crossEvent } from "./pointwise";
import { isNothing, type Profile, profileOf } from "./profile";
import type { Scene } from "./scene";
import { crossSum } from "./sums";

/** The parts of the given states just before an event, from all parts just after it. */
export function applyEvent(scene: Scene, event: OutlineEvent, states: readonly number[], parts: Parts): Parts {
  const { task } = scene;
  const table = event.table?.(task.model);
  if (!table) return applyPointwise(scene, event.on, states, parts);
  const after = capped(scene, table, parts);
  return parts.map((_, state) =>
    states.includes(state)
      ? valueOf(scene, state, profileOf(task, table.bands, state), table.level, 0, after)
      : undefined,
  );
}

export function applyPointwise(scene: Scene, on: ContractEvent["on"], states: readonly number[], parts: Parts): Parts {
  const { task, grid } = scene;
  const [own, { exercise }] = [on(cellOf(task, grid), task.model), task.contract];
  const transition = exercise && grid.axes.length === 1 ? withExerciseKinksAveraged(own, exercise) : own;
  const all = parts.map((_, state) => state);
  return all.map((state) => (states.includes(state) ? crossEvent(scene, transition, state, all, parts) : undefined));
}

/** One test of a watch, with its trigger moved in by `lift` vols: the watched parts vanish where it is set off. */
export function applyTest(scene: Scene, trigger: Trigger, lift: number, parts: Parts): Parts {
  const { task, grid } = scene;
  const test = (part: TensorTrain, state: number): TensorTrain | undefined => {
    if ("barriers" in trigger) return hadamard(part, withinWalls(task, grid, lift));
    return valueOf(scene, state, keptFrom(trigger.below, state, parts), trigger.level, lift, parts);
  };
  return parts.map((part, state) => (part && isWatched(task, state) ? test(part, state) : part));
}

/** A watched state's part before a test that needs no cross, as terms that are not yet summed. */
export function testedMixtures(scene: Scene, trigger: Trigger, lift: number, state: number, parts: Parts): Mixture[] {
  const part = parts[state];
  if ("level" in trigger) return mixturesOf(scene, keptFrom(trigger.below, state, parts), trigger.level, lift, parts);
  return part ? [{ train: hadamard(part, withinWalls(scene.task, scene.grid, lift)), coefficients: [1] }] : [];
}

/** A state's own part from a level on, and nothing below it. */
function keptFrom(from: number, state: number, parts: Parts): Profile {
  const nothing = { from: 0, cash: 0, slope: 0, weights: parts.map(() => 0) };
  return { base: nothing, rises: [{ ...nothing, from, weights: parts.map((_, own) => Number(own === state)) }] };
}

function withinWalls(task: Task, { time, axes }: Grid, lift: number): TensorTrain {
  return rankOne(
    axes.map((own, axis) => {
      const walls = wallsAt(task, axis, time, -lift);
      const [lower, upper] = [walls.lower, walls.upper].map(sharesAbove(own));
      return lower.map((share, node) => share - upper[node]);
    }),
  );
}

function capped(scene: Scene, { ceiling }: BandTable, parts: Parts): Parts {
  if (ceiling === undefined) return parts;
  const cap: Transition = ({ count }, after, state, out) => {
    const values = after[state];
    for (let point = 0; point < count; point++) out[point] = Math.min(values[point], ceiling);
  };
  return parts.map((part, state) => part && crossEvent(scene, cap, state, makeUpOf(scene.task, state).parts, parts));
}

/** Whether a level is a sum of several assets, or falls with one. */
export function needsCross({ assets }: Task, { kind, scales }: Level): boolean {
  const used = assets.map((asset) => scales[asset]).filter((scale) => scale !== 0);
  return kind === "sum" && !(used.length === 1 && used[0] > 0);
}

/** With a `lift`, the profile has one rise, which is moved up by that many vols. */
export function valueOf(
  scene: Scene,
  state: number,
  profile: Profile,
  level: Level,
  lift: number,
  parts: Parts,
): TensorTrain | undefined {
  const { task, grid, ranks } = scene;
  if (isNothing(profile.base) && profile.rises.length === 0) return undefined;
  const isFlat = profile.rises.length === 0 && profile.base.slope === 0;
  if (needsCross(task, level) && !isFlat)
    return crossSum(scene, state, { profile, scales: task.assets.map((asset) => level.scales[asset]), lift }, parts);
  const terms = mixturesOf(scene, profile, level, lift, parts);
  return terms.length > 0
    ? roundMixture(terms, { rank: ranks[state].event, weights: grid.weights, seed: task.seed })
    : undefined;
}

/** The same value where it needs no cross, as terms that are not yet summed. */
export function mixturesOf(
  { task, grid }: Scene,
  profile: Profile,
  level: Level,
  lift: number,
  parts: Parts,
): Mixture[] {
  const logScales = task.assets.map((asset) => {
    const scale = level.scales[asset];
    if (lift === 0 || !(scale > 0)) return Math.log(Math.max(scale, 0));
    const at = Math.log(profile.rises[0].from / scale);
    const vol = volOver({ model: task.model, asset, from: grid.time, to: grid.time });
    return Math.log(scale) + at - stride(vol, at, lift);
  });
  return termsOf(profile, { kind: level.kind === "max" ? "max" : "min", logScales }, grid, parts);
}
