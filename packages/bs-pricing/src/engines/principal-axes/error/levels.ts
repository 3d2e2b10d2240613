import type { Points } from "../../../contract/contract";
import { onePoint } from "../../../contract/points";
import { probePoints } from "../../refinement/probes";
import { priceScale, type Problem } from "../../engine";
import { pricesAt } from "../../prices";
import { levelOf, type Level } from "./assess";
import { affordable, FIRST_EFFORT, truncationFor, type Effort } from "./effort";
import { geometriesOf, type Geometry } from "../grid/geometry";
import { lastLevelFor, resolutionAt, type Resolution } from "../grid/resolution";
import { runBackward } from "../step/run";

export class OutOfTime extends Error {}

/** Runs of one problem at successive levels of refinement, coarsest first. */
export interface Ladder {
  readonly problem: Problem;
  readonly probes: Points;
  readonly levels: Level[];
  /** Adds the next level. False if the settings or the memory allow none. */
  readonly climb: (effort: Effort) => boolean;
  /** Runs a rung's grid and dates again with another effort. Undefined if the limits leave its effort as it was. */
  readonly repeat: (rung: Level, effort: Effort) => Level | undefined;
}

const FIRST_LEVEL = -1;
const PROBES = 2048;
const MOST_NODES = 2 ** 16;

/** Starts a ladder in the frame that a pilot run finds best. Once it has two levels, runs throw `OutOfTime` past the budget. */
export function startLadder(problem: Problem): Ladder {
  const { market, contract, settings, region, onProgress } = problem;
  const deadline = performance.now() + 1000 * settings.budget;
  const probes = region ? probePoints(region, market.spots, PROBES, settings.seed) : onePoint(market.spots);
  const levels: Level[] = [];
  let runs = 0;

  function run(geometry: Geometry, level: number, resolution: Resolution, effort: Effort): Level {
    const afforded = affordable(problem, resolution.axes, effort);
    const seed = (settings.seed + 1_000_003 * runs++) % 2 ** 31;
    const plan = {
      ...resolution,
      geometry,
      level,
      ...afforded,
      seed,
      truncation: truncationFor(problem, geometry, effort.rank),
    };
    const stage = `grid ${level - FIRST_LEVEL + 1}, rank ${afforded.rank}`;

    const done = runBackward(problem, plan, (fraction) => {
      if (levels.length >= 2 && performance.now() > deadline) throw new OutOfTime();
      onProgress?.({ stage, fraction });
    });

    return levelOf(problem, done, probes);
  }

  // The box depends on the price, but only through its logarithm: a guess will do for the pilots.
  const pilots = geometriesOf(problem).map((geometry) =>
    run(geometry, FIRST_LEVEL, resolutionAt(problem, geometry, FIRST_LEVEL, 0.02 * contract.size), FIRST_EFFORT),
  );
  const scale = priceScale(pricesAt(contract, probes, pilots[0].continuation)[0], contract);
  const difficulty = ({ run }: Level): number =>
    (run.residual.noise / scale + 0.03 * settings.tolerance) *
    run.plan.axes.reduce((sum, { size }) => sum + size, 0) ** 2;
  levels.push(pilots.reduce((best, pilot) => (difficulty(pilot) < 0.8 * difficulty(best) ? pilot : best)));
  const { geometry } = levels[0].run.plan;

  return {
    problem,
    probes,
    levels,
    climb(effort) {
      const level = FIRST_LEVEL + levels.length;
      const resolution = resolutionAt(problem, geometry, level, scale);
      const datesFixed =
        settings.timeSteps && contract.exercise?.times === "always" && level > lastLevelFor(settings.timeSteps);
      if (datesFixed || resolution.axes.some(({ size }) => size > MOST_NODES) || level > 24) return false;
      levels.push(run(geometry, level, resolution, effort));
      return true;
    },
    repeat({ run: { plan } }, effort) {
      const { rank, paths } = affordable(problem, plan.axes, effort);
      return rank === plan.rank && paths < 1.1 * plan.paths + 1 ? undefined : run(geometry, plan.level, plan, effort);
    },
  };
}
