import { isAmerican, priceScale } from "../../../contract/contract";
import type { Points } from "../../../contract/event";
import { onePoint } from "../../../contract/points";
import { valueToday } from "../../../contract/today";
import type { Problem } from "../../engine";
import { deadlineAfter } from "../../refinement/deadline";
import { probePoints } from "../../refinement/probes";
import type { Obstacle } from "../../refinement/stop";
import { geometriesOf, type Geometry } from "../grid/geometry";
import { lastLevelFor, type Resolution, resolutionAt } from "../grid/resolution";
import { runBackward } from "../step/run";
import {
  CONTROL_RUN,
  FIRST_LEVEL,
  FRAME_ADVANTAGE,
  HARMLESS_NOISE,
  LAST_LEVEL,
  LEAST_PATH_GAIN,
  MOST_NODES,
  PRICE_GUESS,
  REGION_PROBES,
  SEED_STRIDE,
} from "../tuning";
import { type Level, levelOf } from "./assess";
import { affordable, type Effort, FIRST_EFFORT, truncationFor } from "./effort";

/** Runs of one problem at successive levels of refinement, coarsest first. */
export interface Levels {
  readonly problem: Problem;
  readonly probes: Points;
  readonly levels: Level[];
  /** Adds the next level, or says why there is none. */
  readonly add: (effort: Effort) => Obstacle | undefined;
  /** Runs a level's grid and dates again with another effort. Undefined if the limits leave its effort as it was. */
  readonly repeat: (level: Level, effort: Effort) => Level | undefined;
  /** The finest level at a lower rank, with other samples. The finest itself, if no rank is lower. */
  readonly control: () => Level;
  /** Replaces the finest level by one with more effort, unless the limits leave its effort as it was. */
  readonly raiseRank: (effort: Effort) => Obstacle | undefined;
  /** The entries that all runs so far have evaluated. */
  readonly calls: () => number;
  /** From now on a run throws `OutOfTime` once the budget is spent, with no grace. */
  readonly enforceBudget: () => void;
}

/** Makes the first level, in the frame that a pilot run finds best. */
export function startLevels(problem: Problem): Levels {
  const { model, contract, settings, region, onProgress } = problem;
  const deadline = deadlineAfter(settings.budget);
  const probes = region ? probePoints(region, model.spots, REGION_PROBES, settings.seed) : onePoint(model.spots);
  let [runs, calls, enforced] = [0, 0, false];

  function run(geometry: Geometry, level: number, resolution: Resolution, effort: Effort): Level {
    const afforded = affordable(problem, resolution.axes, effort);
    const seed = (settings.seed + SEED_STRIDE * runs++) % 2 ** 31;
    const plan = { ...resolution, level, ...afforded, seed, truncation: truncationFor(problem, geometry, effort.rank) };
    const stage = `grid ${level - FIRST_LEVEL + 1}, rank ${afforded.rank}`;
    const done = runBackward(contract, geometry, plan, {
      check: enforced ? deadline.check : deadline.checkGrace,
      onDate: (fraction) => onProgress?.({ stage, fraction }),
    });
    calls += done.calls;
    return levelOf(problem, done, probes);
  }

  function repeat({ run: { plan, geometry } }: Level, effort: Effort): Level | undefined {
    const { rank, paths } = affordable(problem, plan.axes, effort);
    const same = rank === plan.rank && paths < LEAST_PATH_GAIN * plan.paths + 1;
    return same ? undefined : run(geometry, plan.level, plan, effort);
  }

  const pilots = geometriesOf(problem, deadline.checkGrace).map((geometry) =>
    run(geometry, FIRST_LEVEL, resolutionAt(problem, geometry, FIRST_LEVEL, PRICE_GUESS * contract.size), FIRST_EFFORT),
  );
  const scale = priceScale(valueToday(problem, probes, pilots[0].continuation)[0], contract);
  const difficulty = ({ run }: Level): number =>
    (run.residual.noise / scale + HARMLESS_NOISE * settings.tolerance) *
    run.plan.axes.reduce((sum, { size }) => sum + size, 0) ** 2;
  const levels = [
    pilots.reduce((best, pilot) => (difficulty(pilot) < FRAME_ADVANTAGE * difficulty(best) ? pilot : best)),
  ];
  const { geometry } = levels[0].run;
  const controls = new WeakMap<Level, Level>();

  return {
    problem,
    probes,
    levels,
    add(effort) {
      const level = FIRST_LEVEL + levels.length;
      if (settings.timeSteps && isAmerican(contract) && level > lastLevelFor(settings.timeSteps)) return "settings";
      const resolution = resolutionAt(problem, geometry, level, scale);
      if (resolution.axes.some(({ size }) => size > MOST_NODES) || level > LAST_LEVEL) return "grid";
      levels.push(run(geometry, level, resolution, effort));
      return undefined;
    },
    repeat,
    control() {
      const finest = levels[levels.length - 1];
      const lower = { ...FIRST_EFFORT, rank: Math.floor(CONTROL_RUN.rank * finest.run.plan.rank) };
      const control = controls.get(finest) ?? repeat(finest, lower) ?? finest;
      controls.set(finest, control);
      return control;
    },
    raiseRank(effort) {
      const finest = levels[levels.length - 1];
      const better = repeat(finest, effort);
      if (!better) return "rank";
      const [least, most] = CONTROL_RUN.reusable.map((share) => share * better.run.plan.rank);
      if (finest.run.plan.rank >= least && finest.run.plan.rank <= most) controls.set(better, finest);
      levels[levels.length - 1] = better;
      return undefined;
    },
    calls: () => calls,
    enforceBudget: () => void (enforced = true),
  };
}
