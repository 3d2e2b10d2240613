import { createRandom } from "@fullgrid/tt-core";
import { fieldValues } from "../../surface/evaluate-field";
import { onePoint, pointsOf } from "../../surface/points";
import type { Problem } from "../engine";
import type { Rung } from "./assess";
import { fieldsOf, todaysAxes } from "./fields";
import { fillNormal } from "./normal";
import type { Run } from "./run";

const SAMPLES = 128;
/** The neighbourhood's deviation, in those of the step to the second date. */
const REACH = 1.5;
/** Samples stay within this many of its deviations, which the grid's nodes cover at half a deviation apart. */
const CLIP = 2;
const NODES = 16;

/** Whether a run does better to wait at the spots. If a holder with few dates waits, so does one with all of them. */
export function holdsOn({ contract: { exercise }, market }: Problem, { held }: Rung): boolean {
  if (exercise?.layer !== 0) return true;
  const proceeds = new Float64Array(1);
  exercise.proceeds(onePoint(market.spots), proceeds);
  return held[0][0] > proceeds[0];
}

/**
 * A bound on the premium that a run's dates hide. With few dates the holder exercises a little before the true boundary,
 * so there all levels agree on the payoff and all are wrong. The time value close by, where the run holds on, bounds
 * the true one. It vanishes deep in the exercise region.
 */
export function hiddenPremium({ contract, market }: Problem, run: Run): number {
  const { exercise } = contract;
  const { geometry, exerciseTimes } = run.plan;
  if (!exercise) return 0;
  const { directions, variances } = geometry.frame;
  const deviations = variances.map((variance) => REACH * Math.sqrt(variance * (exerciseTimes[1] ?? contract.maturity)));
  const axes = todaysAxes(run).map((axis, k) => {
    const step = deviations[k] / 2;
    return step > 0 && axis.size > 1 ? { start: (-step * (NODES - 1)) / 2, step, size: NODES } : axis;
  });

  const random = createRandom(1);
  const nearby = Array.from({ length: SAMPLES }, () => {
    const draws = fillNormal(new Float64Array(axes.length), random);
    const moves = draws.map((draw, k) => Math.max(-CLIP, Math.min(draw, CLIP)) * deviations[k]);
    return market.spots.map(
      (spot, i) => spot * Math.exp(moves.reduce((sum, move, k) => sum + move * directions[k][i], 0)),
    );
  });
  const points = pointsOf(nearby);
  const proceeds = new Float64Array(points.count);
  exercise.proceeds(points, proceeds);
  const held = fieldValues(fieldsOf([{ run, weight: 1 }], true, axes)[0], points);
  return held.reduce((sum, value, point) => sum + Math.max(value - proceeds[point], 0), 0) / SAMPLES / 2;
}
