import { innerMixture, type Mixture } from "@fullgrid/tt-core";
import type { BandTable, OutlineEvent, Trigger } from "../../../contract/outline";
import { applyTest, mixturesOf, testedMixtures, valueOf } from "../events/apply";
import { type Profile, profileOf, type Rise } from "../events/profile";
import type { Scene } from "../events/scene";
import { isWatched, type Parts } from "../step/states";
import { dualOf, isSameAxis, type Sweep } from "./sweep";

/** A date's scene, its place in the layout, and the parts just after whatever is applied there. */
export interface Applied {
  readonly scene: Scene;
  readonly date: number;
  readonly after: Parts;
}

/** The densities just after a test of the watch, from those just before it. A test is its own transpose. */
export function throughTest(sweep: Sweep, applied: Applied, trigger: Trigger, lift: number, densities: Parts): Parts {
  const { scene, after } = applied;
  const tested = (own: Scene, state: number): Mixture[] =>
    isWatched(own.task, state) ? testedMixtures(own, trigger, lift, state, after) : [];
  addChanges(sweep, applied, densities, tested, () => lift !== 0);
  return applyTest({ ...scene, grid: dualOf(scene.grid) }, trigger, lift, densities);
}

/** The densities just after an event that needs no cross, from those just before it. */
export function throughEvent(
  sweep: Sweep,
  applied: Applied,
  table: NonNullable<OutlineEvent["table"]>,
  densities: Parts,
): Parts {
  const { scene, after } = applied;
  const own = table(scene.task.model);
  const mixtures = (each: Scene, state: number): Mixture[] => {
    const { bands, level } = table(each.task.model);
    return mixturesOf(each, profileOf(each.task, bands, state), level, 0, after);
  };
  // Only a payment that comes later depends on the model.
  addChanges(
    sweep,
    applied,
    densities,
    mixtures,
    ({ task }) => JSON.stringify(table(task.model)) !== JSON.stringify(own),
  );
  const dual = { ...scene, grid: dualOf(scene.grid) };
  return after.map((part, state) => part && valueOf(dual, state, inflowTo(state, scene, own), own.level, 0, densities));
}

/** What each state's density brings to one part, against the level: the transpose of the states' profiles. */
function inflowTo(part: number, { task }: Scene, { bands }: BandTable): Profile {
  const profiles = bands.map((_, state) => profileOf(task, bands, state));
  const riseOf = (from: number, weights: number[]): Rise => ({ from, cash: 0, slope: 0, weights });
  return {
    base: riseOf(
      0,
      profiles.map(({ base }) => base.weights[part]),
    ),
    rises: profiles.flatMap(({ rises }, state) =>
      rises
        .filter(({ weights }) => weights[part] !== 0)
        .map(({ from, weights }) =>
          riseOf(
            from,
            weights.map((_, own) => (own === state ? weights[part] : 0)),
          ),
        ),
    ),
  };
}

function addChanges(
  { moved }: Sweep,
  { scene, date }: Applied,
  densities: Parts,
  mixtures: (scene: Scene, state: number) => Mixture[],
  differs: (scene: Scene) => boolean,
): void {
  const valueIn = (own: Scene): number =>
    densities
      .flatMap((density, state) =>
        density ? mixtures(own, state).map((each) => innerMixture(density, each).value) : [],
      )
      .reduce((sum, value) => sum + value, 0);
  let base: number | undefined;
  for (const own of moved) {
    const other = { ...scene, task: own.task, grid: own.gridOn(date) };
    const isStill = scene.grid.axes.every((_, axis) => isSameAxis(scene.grid, other.grid, axis));
    if (!isStill || differs(other)) own.change += valueIn(other) - (base ??= valueIn(scene));
  }
}
