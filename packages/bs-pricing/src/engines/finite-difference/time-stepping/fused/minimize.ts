import { addScaled, dot } from "../../../../numerics/vectors";
import { KEPT_DIRECTIONS, MOST_ITERATIONS } from "../tuning";
import type { Arena } from "./blocks";

/**
 * Improves `x`, in place, until ‖rhs − map(x)‖ ≤ tolerance · ‖rhs‖, by restarted generalized conjugate residuals
 * (Eisenstat, Elman and Schultz 1983). The residual never rises. `rhs` is overwritten.
 *
 * @param map - Writes the matrix times its first argument into its second.
 * @returns The relative residual that it reached.
 */
export function minimizeResidual(
  map: (x: Float64Array, out: Float64Array) => void,
  rhs: Float64Array,
  x: Float64Array,
  tolerance: number,
  arena: Arena,
): number {
  const [size, residual] = [Math.sqrt(dot(rhs, rhs)), rhs];
  if (size === 0) {
    x.fill(0);
    return 0;
  }
  const pairs: { direction: Float64Array; image: Float64Array; square: number }[] = [];
  const pairAt = (place: number): (typeof pairs)[number] =>
    (pairs[place] ??= { direction: arena.take(x.length), image: arena.take(x.length), square: 0 });
  map(x, pairAt(0).image);
  addScaled(residual, -1, pairAt(0).image);
  for (let iteration = 0; ; iteration++) {
    const reached = Math.sqrt(dot(residual, residual)) / size;
    if (!(reached > tolerance) || iteration === MOST_ITERATIONS) return reached;
    const pair = pairAt(iteration % KEPT_DIRECTIONS);
    pair.direction.set(residual);
    map(residual, pair.image);
    for (const earlier of pairs.slice(0, iteration % KEPT_DIRECTIONS)) {
      const overlap = dot(pair.image, earlier.image) / earlier.square;
      addScaled(pair.image, -overlap, earlier.image);
      addScaled(pair.direction, -overlap, earlier.direction);
    }
    pair.square = dot(pair.image, pair.image);
    if (pair.square === 0) return reached;
    const stride = dot(residual, pair.image) / pair.square;
    addScaled(x, stride, pair.direction);
    addScaled(residual, -stride, pair.image);
  }
}
