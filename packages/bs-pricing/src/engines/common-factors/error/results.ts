import type { Points } from "../../../contract/event";
import { onePoint } from "../../../contract/points";
import type { Field } from "../../../field/field";
import type { Problem } from "../../engine";
import { type Deadline, inTime } from "../../refinement/deadline";
import { probePoints } from "../../refinement/probes";
import { extrapolated } from "../extrapolate";
import { type Layout, layoutOf } from "../plan/layout";
import { fitsInMemory } from "../plan/memory";
import { ranksOf, topRankLevel } from "../plan/ranks";
import { firstResolution, moved, type Resolution, stepOrders } from "../plan/resolution";
import { workOf } from "../plan/work";
import { type Run, runBackward } from "../run";
import type { Task } from "../task/task";
import { FIRST_LEVELS, PILOT_SHARE, PROBES } from "../tuning";
import { type Reading, readingOf } from "./reading";

/** The value at one resolution: one run, or with American exercise an extrapolation to still shorter steps. */
export interface Result {
  readonly resolution: Resolution;
  readonly runs: readonly Run[];
  readonly fields: readonly Field[];
  readonly reading: Reading;
}

export interface Results {
  /** One run of it may go on a little past the budget. */
  readonly first: Result;
  /**
   * Nothing, if it is beyond `solver.maxRank` or the memory, or would take the work past `mostWork`. Each run is made
   * once. @throws OutOfTime
   */
  readonly at: (resolution: Resolution, mostWork?: number) => Result | undefined;
  /** The multiplications of all runs so far. */
  readonly work: () => number;
}

export function resultsOf(task: Task, { region, onProgress }: Problem, deadline: Deadline): Results {
  const probes: Points = region ? probePoints(region, task.model.spots, PROBES, task.seed) : onePoint(task.model.spots);
  const orders = stepOrders(task);
  const [layouts, made] = [new Map<string, Layout>(), new Map<string, Run>()];
  let [accuracy, count, work] = [Math.max(task.tolerance, FIRST_LEVELS.tolerance), 0, 0];

  const layoutAt = (resolution: Resolution): Layout => {
    const key = JSON.stringify([resolution, accuracy]);
    const layout = layouts.get(key) ?? layoutOf(task, resolution, accuracy);
    layouts.set(key, layout);
    return layout;
  };
  const runAt = (resolution: Resolution, checkTime: () => void): Run => {
    const key = JSON.stringify(resolution);
    const known = made.get(key);
    if (known) return known;
    const layout = layoutAt(resolution);
    const stage = `run ${++count}, rank ${layout.ranks[0].step}`;
    const onStep = (fraction: number): void => {
      checkTime();
      onProgress?.({ stage, fraction });
    };
    const run = runBackward(task, layout, { onStep });
    made.set(key, run);
    work += workOf(task, layout);
    return run;
  };
  const resultOf = (resolution: Resolution, runs: readonly Run[]): Result => {
    const fields = extrapolated(
      runs.map((run) => run.fields),
      orders,
    );
    return {
      resolution,
      runs,
      fields,
      reading: readingOf(task, fields, runs[runs.length - 1].fields, probes),
    };
  };
  const levelsOf = (resolution: Resolution): Resolution[] =>
    [0, ...orders].map((_, by) => moved(resolution, "steps", by));
  const resultAt = (resolution: Resolution): Result =>
    resultOf(
      resolution,
      levelsOf(resolution).map((level) => runAt(level, deadline.check)),
    );

  const start = firstResolution(task);
  // The pilot is made as for a loose tolerance, so that even a short budget has a result.
  const rough = firstResolution({ ...task, tolerance: accuracy });
  const pilot = resultOf(rough, [runAt(rough, deadline.checkGrace)]);
  // A price that is small beside the contract comes from the tails, so the grids must reach further.
  const share = pilot.reading.scales[0] / task.contract.size;
  const needed = task.tolerance * (share < PILOT_SHARE ? share : 1);
  if (needed !== accuracy) made.clear();
  accuracy = needed;
  return {
    first: inTime(() => resultAt(start)) ?? pilot,
    work: () => work,
    at(resolution, mostWork = Infinity) {
      // A cap so low that it leaves no two ranks to compare confirms nothing.
      const isRise =
        resolution.rank <= start.rank || ranksOf(task, resolution.rank)[0].step > ranksOf(task, start.rank)[0].step;
      if (resolution.rank > topRankLevel(task) || !isRise) return undefined;
      deadline.check();
      const finest = layoutAt(moved(resolution, "steps", orders.length));
      const total = levelsOf(resolution)
        .filter((level) => !made.has(JSON.stringify(level)))
        .reduce((sum, level) => sum + workOf(task, layoutAt(level)), work);
      return fitsInMemory(task, finest) && total <= mostWork ? resultAt(resolution) : undefined;
    },
  };
}
