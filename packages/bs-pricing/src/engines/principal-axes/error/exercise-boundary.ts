import { createRandom } from "@fullgrid/tt-core";
import { fieldValues } from "../../../field/evaluate";
import { onePoint, pointsOf } from "../../../contract/points";
import type { Problem } from "../../engine";
import type { Level } from "./assess";
import { fieldsOf, todaysAxes } from "../step/fields";
import { fillNormal } from "../../../numerics/normal";
import type { Run } from "../step/run";

const SAMPLES = 128;
/** The neighbourhood's deviation, in those of the step to the second date. */
const REACH = 1.5;
/** Samples stay within this many of its deviations, which the grid's nodes cover at half a deviation apart. */
const CLIP = 2;
const NODES = 16;
/** In the log-spots. Over a smaller move, the gain from waiting would be lost in rounding. */
const LEAST_MOVE = 3e-5;

/** Whether a run does better to wait at the spots. If a holder with few dates waits, so does one with all of them. */
export function continues({ contract: { exercise }, market }: Problem, { continuation }: Level): boolean {
  if (exercise?.state !== 0) return true;
  const exerciseValue = new Float64Array(1);
  exercise.exerciseValue(onePoint(market.spots), exerciseValue);
  return continuation[0][0] > exerciseValue[0];
}

/**
 * A bound on the premium that a run's dates hide. With few dates the holder exercises a little before the true boundary,
 * so there all levels agree on the payoff and all are wrong. The time value close by, where the run holds on, bounds
 * the true one. It vanishes deep in the exercise region.
 */
export function hiddenPremium(problem: Problem, run: Run): number {
  const { contract, market } = problem;
  const { exercise } = contract;
  const { geometry, exerciseTimes } = run.plan;
  if (!exercise) return 0;
  const { directions, variances } = geometry.frame;
  // Between dates a holder misses a ridge, and so exercises early beside it, as far out as the longest step carries.
  const steps = [...exerciseTimes.slice(1), contract.maturity].map((time, date) => time - exerciseTimes[date]);
  const step =
    contract.shape.ridged() && gainsByWaiting(problem, run)
      ? Math.max(...steps)
      : (exerciseTimes[1] ?? contract.maturity);
  const deviations = variances.map((variance) => REACH * Math.sqrt(variance * step));
  const axes = todaysAxes(run).map((axis, k) => {
    const spacing = deviations[k] / 2;
    return spacing > 0 && axis.size > 1 ? { start: (-spacing * (NODES - 1)) / 2, step: spacing, size: NODES } : axis;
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
  const exerciseValue = new Float64Array(points.count);
  exercise.exerciseValue(points, exerciseValue);
  const continuation = fieldValues(fieldsOf([{ run, weight: 1 }], true, axes)[0], points);
  return continuation.reduce((sum, value, point) => sum + Math.max(value - exerciseValue[point], 0), 0) / SAMPLES / 2;
}

/**
 * Whether the exercise value at the spots drift up faster than the rate, so that exercise cannot be right. A ridge that is near
 * enough for the tolerance counts as being at the spots, and there they fall.
 */
function gainsByWaiting({ contract, market, settings }: Problem, { plan: { geometry } }: Run): boolean {
  const { directions, variances } = geometry.frame;
  const exerciseValueAt = (spots: readonly (readonly number[])[]): number => {
    const exerciseValue = new Float64Array(spots.length);
    contract.exercise?.exerciseValue(pointsOf(spots), exerciseValue);
    return exerciseValue.reduce((sum, each) => sum + each) / spots.length;
  };
  const now = exerciseValueAt([market.spots]);
  const move = Math.max((settings.tolerance * now) / contract.size / 2, LEAST_MOVE);
  const instant = move ** 2 / (variances.length * Math.max(...variances));
  const later = directions.flatMap((direction, k) =>
    [-1, 1].map((sign) => {
      const shock = sign * Math.sqrt(variances.length * variances[k] * instant);
      return market.spots.map((spot, i) => spot * Math.exp(geometry.drift[i] * instant + shock * direction[i]));
    }),
  );
  return Math.exp(-geometry.rate * instant) * exerciseValueAt(later) > now;
}
