import { distance } from "../engine/statistics";
import type { Task } from "../task";
import type { Polynomial } from "./polynomial";
import { flatten, type Sampler } from "./sampler";

/** Steps each way along an axis, as shares of its length: from a quarter down to the gap between its finest nodes. */
const STEPS = [1, 2, 3, 4, 5].flatMap((power) => [4 ** -power, -(4 ** -power)]);
/** The second pass finishes a climb that the first began far out in a tail. */
const PASSES = 2;

/**
 * Moves each start uphill on a polynomial's error, along one axis after another. It finds the top of a peak that lies
 * between the nodes, where a search of the grid sees only its tails.
 */
export function* climbBetweenNodes(
  sampler: Sampler,
  polynomial: Polynomial,
  starts: readonly Float64Array[],
): Task<Float64Array[]> {
  const tops = [...starts];
  const heights = starts.map(() => 0);
  for (let pass = 0; pass < PASSES; pass++) {
    for (const [mode, { lower, upper }] of polynomial.axes.entries()) {
      const moves = tops.flatMap((top, climber) =>
        [...(pass + mode === 0 ? [0] : []), ...STEPS]
          .map((step) => ({ climber, point: top.with(mode, top[mode] + step * (upper - lower)) }))
          .filter(({ point }) => point[mode] > lower && point[mode] < upper),
      );
      const points = moves.map(({ point }) => point);
      const [values, guesses] = [yield* sampler.at(points), polynomial.at(flatten(points))];
      moves.forEach(({ climber, point }, place) => {
        const error = distance(values[place], guesses[place]);
        if (error > heights[climber]) [tops[climber], heights[climber]] = [point, error];
      });
    }
  }
  return tops;
}
