import { createRandom } from "@fullgrid/tt-core";
import { onePoint, pointsOf } from "../../../contract/points";
import { exerciseValuesOf } from "../../../contract/today";
import { fieldValues } from "../../../field/evaluate";
import { fillNormal } from "../../../numerics/normal";
import type { Problem } from "../../engine";
import { eigenFrame } from "../grid/frame";
import { nearRidgesOf } from "../grid/near-ridge";
import { fieldsOf, todaysAxes } from "../step/fields";
import type { Run } from "../step/run";
import { LEAST_MOVE, TIME_VALUE } from "../tuning";
import { hasUnknownRidges, type Level } from "./assess";

/** Whether a run does better to wait at the spots. If a holder with few dates waits, so does one with all of them. */
export function continues({ contract, model }: Problem, { continuation }: Level): boolean {
  return contract.exercise?.state !== 0 || continuation[0][0] > exerciseValuesOf(contract, onePoint(model.spots))[0];
}

/**
 * A bound on the premium that a run's dates hide. With few dates the holder exercises a little before the true boundary,
 * so there all levels agree on the payoff and all are wrong. The time value close by, where the run continues, bounds
 * the true one. It vanishes deep in the exercise region.
 */
export function hiddenPremium(problem: Problem, run: Run): number {
  const { contract, model } = problem;
  const { exerciseTimes } = run.plan;
  const { directions, variances } = run.geometry.frame;
  const { samples, reach, clip, nodes } = TIME_VALUE;
  // Between dates a holder misses a ridge, and so exercises early beside it, as far out as the longest step carries.
  const steps = [...exerciseTimes.slice(1), contract.maturity].map((time, date) => time - exerciseTimes[date]);
  const step =
    hasUnknownRidges(contract) && gainsByWaiting(problem, run)
      ? Math.max(...steps)
      : (exerciseTimes[1] ?? contract.maturity);
  const deviations = variances.map(
    (variance, k) => reach * Math.sqrt(Math.max(variance * step, run.geometry.variance(k, 0, step))),
  );
  const axes = todaysAxes(run).map((axis, k) => {
    const spacing = deviations[k] / 2;
    return spacing > 0 && axis.size > 1 ? { start: (-spacing * (nodes - 1)) / 2, step: spacing, size: nodes } : axis;
  });

  // The holder may well wait on either side of a ridge. For spots on one, only the time value along it counts.
  const tied = nearRidgesOf(problem)?.tied ?? [];
  const random = createRandom(1);
  const nearby = Array.from({ length: samples }, () => {
    const draws = fillNormal(new Float64Array(axes.length), random);
    const moves = draws.map((draw, k) => Math.max(-clip, Math.min(draw, clip)) * deviations[k]);
    const logMoves = model.spots.map((_, i) => moves.reduce((sum, move, k) => sum + move * directions[k][i], 0));
    return model.spots.map((spot, i) => spot * Math.exp(logMoves[tied.includes(i) ? tied[0] : i]));
  });
  const points = pointsOf(nearby);
  const exerciseValue = exerciseValuesOf(contract, points);
  const continuation = fieldValues(fieldsOf([{ run, weight: 1 }], true, axes)[0], points);
  return continuation.reduce((sum, value, point) => sum + Math.max(value - exerciseValue[point], 0), 0) / samples / 2;
}

/**
 * Whether the exercise value at the spots drifts up faster than the rate, so that exercise cannot be right. A ridge that is near
 * enough for the tolerance counts as being at the spots, and there it falls.
 */
function gainsByWaiting({ contract, model, settings }: Problem, { geometry }: Run): boolean {
  const { directions, variances } = geometry.covariance ? eigenFrame(model.covariance(0, 0)) : geometry.frame;
  const exerciseValueAt = (spots: readonly (readonly number[])[]): number =>
    exerciseValuesOf(contract, pointsOf(spots)).reduce((sum, each) => sum + each) / spots.length;
  const now = exerciseValueAt([model.spots]);
  const move = Math.max((settings.tolerance * now) / contract.size / 2, LEAST_MOVE);
  const instant = move ** 2 / (variances.length * Math.max(...variances, ...geometry.frame.variances));
  const later = directions.flatMap((direction, k) =>
    [-1, 1].map((sign) => {
      const shock = sign * Math.sqrt(variances.length * variances[k] * instant);
      return model.spots.map(
        (spot, i) => spot * Math.exp(geometry.drift(i, 0, instant) * instant + shock * direction[i]),
      );
    }),
  );
  return model.discount(0, instant) * exerciseValueAt(later) > now;
}
