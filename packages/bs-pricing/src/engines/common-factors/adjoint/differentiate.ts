import type { OutlineEvent } from "../../../contract/outline";
import type { AdjointResult, AdjointRequest } from "../../engine";
import { needsCross } from "../events/apply";
import type { Pivots } from "../events/cross";
import type { Layout } from "../plan/layout";
import { fitsOnTape } from "../plan/memory";
import { type DateRecord, runBackward } from "../run";
import { constantOn, todaysGrid } from "../step/grid";
import { stagesOf } from "../step/stages";
import { makeUpOf, type Parts } from "../step/states";
import type { Task } from "../task/task";
import { movedIn, type Sweep } from "./sweep";
import { throughEvent, throughTest } from "./through-events";
import { throughStep } from "./through-step";

/**
 * The adjoint of a run. One sweep back keeps the values, and one forward carries each state's discounted density. A
 * change in the model changes the price by the sum, over the steps, of density × (the step's change) × value.
 */
export function differentiate(
  task: Task,
  { layout: given, pivots }: { layout: Layout; pivots: Pivots },
  { weights, models, correlations, onStep }: AdjointRequest,
): AdjointResult | undefined {
  // Only the price at the spots is asked for, so one node there will do for today.
  const today = task.assets.map((asset) => ({ start: Math.log(task.model.spots[asset]), step: 0, size: 1 }));
  const layout = { ...given, today };
  if (!isLinear(task, layout) || !fitsOnTape(task, layout)) return undefined;
  // A bridge's lean depends on the correlation too, and an asset with no move in the main stage cannot be nudged there.
  const hasPairs =
    correlations &&
    layout.dates.every(
      ({ bridge }, date) =>
        bridge === undefined &&
        stagesOf(task.factors, layout.orders[date], layout.reach).every(
          ({ main, assets }) => !main || assets.every(({ from, to }) => to > from),
        ),
    );
  const others = models();
  if (others.length === 0 && !hasPairs) return undefined;
  const tape: DateRecord[] = [];
  runBackward(task, layout, { frozen: pivots, tape, onStep: (fraction) => onStep(fraction / 4) });

  const sweep: Sweep = {
    moved: others.map((model) => movedIn(task, layout, model)),
    ...(hasPairs && { byPair: task.assets.map(() => task.assets.map(() => 0)) }),
  };
  const { events, watch } = task.outline;
  let densities = seedsOf(task, layout, weights);
  for (let record = tape.pop(); record; record = tape.pop()) {
    const { scene, step, passes, afterTest, afterEvent } = record;
    const [{ date }, { event, test }] = [step, layout.dates[step.date]];
    onStep((1 + (3 * date) / layout.dates.length) / 4);
    densities = throughStep(sweep, step, passes, densities);
    if (test !== undefined && watch)
      densities = throughTest(sweep, { scene, date, after: afterTest }, watch.trigger, test, densities);
    const table = event === undefined ? undefined : separableTable(task, events[event]);
    if (table) densities = throughEvent(sweep, { scene, date, after: afterEvent }, table, densities);
  }

  const [{ byPair }, axes] = [sweep, task.model.spots.map((_, asset) => task.assets.indexOf(asset))];
  return {
    changes: sweep.moved.map(({ change }) => change),
    ...(byPair && {
      byCorrelation: axes.map((i) => axes.map((j) => (i < 0 || j < 0 ? 0 : byPair[i][j] + byPair[j][i]))),
    }),
  };
}

/** Whether every date is a linear map with no cross. The last may have one, so long as no model changes it. */
function isLinear(task: Task, { dates }: Layout): boolean {
  const [{ contract, outline }, { watch }] = [task, task.outline];
  if (contract.exercise || (watch && "level" in watch.trigger && needsCross(task, watch.trigger.level))) return false;
  const isFixed = !contract.features.includes("delayed payments") && !dates.at(-1)?.bridge;
  return outline.events.every(
    (event, at) => event.time === 0 || separableTable(task, event) || (isFixed && at === outline.events.length - 1),
  );
}

function separableTable(task: Task, { table }: OutlineEvent): OutlineEvent["table"] {
  const own = table?.(task.model);
  return own && own.ceiling === undefined && !needsCross(task, own.level) ? table : undefined;
}

/** Each part's density today: how many times the price holds it. */
function seedsOf(task: Task, layout: Layout, weights: readonly number[]): Parts {
  return weights.map((_, part) => {
    const share = weights.reduce(
      (sum, own, state) => (makeUpOf(task, state).parts.includes(part) ? sum + own : sum),
      0,
    );
    return share === 0 ? undefined : constantOn(todaysGrid(layout), share);
  });
}
