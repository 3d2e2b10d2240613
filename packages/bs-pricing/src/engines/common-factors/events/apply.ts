import { hadamard, rankOne, roundMixture, type TensorTrain } from "@fullgrid/tt-core";
import type { ContractEvent, Transition } from "../../../contract/event";
import type { BandTable, Level, OutlineEvent, Trigger } from "../../../contract/outline";
import { stride, volOver } from "../asset/span";
import type { Grid } from "../step/grid";
import { isWatched, makeUpOf, type Parts } from "../step/states";
import { type Task, wallsAt } from "../task/task";
import { sharesAbove, termsOf } from "./extremes";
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
  const transition = on(cellOf(task, grid), task.model);
  const all = parts.map((_, state) => state);
  return all.map((state) => (states.includes(state) ? crossEvent(scene, transition, state, all, parts) : undefined));
}

/** One test of a watch, with its trigger moved in by `lift` vols: the watched parts vanish where it is set off. */
export function applyTest(scene: Scene, trigger: Trigger, lift: number, parts: Parts): Parts {
  const { task, grid } = scene;
  const test = (part: TensorTrain, state: number): TensorTrain | undefined => {
    if ("barriers" in trigger) return hadamard(part, withinWalls(task, grid, lift));
    const nothing = { from: 0, cash: 0, slope: 0, weights: parts.map(() => 0) };
    const kept = { ...nothing, from: trigger.below, weights: parts.map((_, own) => Number(own === state)) };
    return valueOf(scene, state, { base: nothing, rises: [kept] }, trigger.level, lift, parts);
  };
  return parts.map((part, state) => (part && isWatched(task, state) ? test(part, state) : part));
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

/** With a `lift`, the profile has one rise, which is moved up by that many vols. */
function valueOf(
  scene: Scene,
  state: number,
  profile: Profile,
  level: Level,
  lift: number,
  parts: Parts,
): TensorTrain | undefined {
  const { task, grid, ranks } = scene;
  if (isNothing(profile.base) && profile.rises.length === 0) return undefined;
  const scales = task.assets.map((asset) => level.scales[asset]);
  const isOneAsset = scales.every((scale) => scale >= 0) && scales.filter((scale) => scale > 0).length === 1;
  const isFlat = profile.rises.length === 0 && profile.base.slope === 0;
  if (level.kind === "sum" && !isOneAsset && !isFlat) return crossSum(scene, state, { profile, scales, lift }, parts);
  const logScales = scales.map((scale, axis) => {
    if (lift === 0 || !(scale > 0)) return Math.log(Math.max(scale, 0));
    const at = Math.log(profile.rises[0].from / scale);
    const vol = volOver({ model: task.model, asset: task.assets[axis], from: grid.time, to: grid.time });
    return Math.log(scale) + at - stride(vol, at, lift);
  });
  const terms = termsOf(profile, { kind: level.kind === "max" ? "max" : "min", logScales }, grid, parts);
  return terms.length > 0
    ? roundMixture(terms, { rank: ranks[state].event, weights: grid.weights, seed: task.seed })
    : undefined;
}
