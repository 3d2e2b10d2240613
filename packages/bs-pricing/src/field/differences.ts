import type { Points } from "../contract/event";
import { indicesWhere } from "../contract/points";
import { type Derivatives, zeroDerivatives } from "./derivatives";

/** Relative steps: one that balances roundoff in a second difference, and one that fits beside a kink. */
const STEP = 2 ** -14;
const TINY_STEP = 2 ** -28;

type Formula = (points: Points) => Float64Array;

/**
 * Derivatives of an exact, piecewise smooth function of the spots, such as a payoff, by central differences. On a kink
 * or a jump they are those of one piece that meets there, with no gamma. `size` is the scale of the function's terms.
 */
export function differentiate(formula: Formula, points: Points, size: number): Derivatives {
  const [{ count, spots }, assets] = [points, points.spots.length];
  const result = zeroDerivatives(assets, count);
  const { value, delta, gamma } = result;
  value.set(formula(points));
  const noise = value.map((level) => 64 * Number.EPSILON * (Math.abs(level) + size));
  const moved = (step: number, i: number, j = i): Float64Array =>
    formula({ count, spots: spots.map((column, k) => (k === i || k === j ? scaled(column, 1 + step) : column)) });
  const bend = (up: Float64Array, down: Float64Array): Float64Array => {
    for (let point = 0; point < count; point++) down[point] += up[point] - 2 * value[point];
    return down;
  };

  const rough = new Uint8Array(count);
  const bends = spots.map((column, i) => {
    const [up, down] = [moved(STEP, i), moved(-STEP, i)];
    for (let point = 0; point < count; point++)
      delta[i][point] = (up[point] - down[point]) / (2 * STEP * column[point]);
    const [near, far] = [bend(up, down), bend(moved(2 * STEP, i), moved(-2 * STEP, i))];
    // A smooth function's second difference grows fourfold with a doubled step; a kink's or a jump's does not.
    for (let point = 0; point < count; point++) {
      if (Math.abs(far[point] - 4 * near[point]) > 0.01 * Math.abs(far[point]) + 5 * noise[point]) rough[point] = 1;
    }
    return near;
  });
  for (let i = 0; i < assets; i++) {
    for (let j = i; j < assets; j++) {
      const both = i === j ? bends[i] : bend(moved(STEP, i, j), moved(-STEP, i, j));
      for (let point = 0; point < count; point++) {
        const second = i === j ? both[point] : (both[point] - bends[i][point] - bends[j][point]) / 2;
        if (rough[point] || Math.abs(second) <= noise[point]) continue;
        gamma[i][j][point] = second / (STEP * STEP * spots[i][point] * spots[j][point]);
      }
    }
  }
  const edges = indicesWhere(count, (point) => rough[point] === 1);
  if (edges.length > 0) slopesBeside(formula, points, edges, result);
  return result;
}

/** Takes the deltas at the listed points from just beside them, on the side where the value does not jump. */
function slopesBeside(formula: Formula, points: Points, edges: readonly number[], { value, delta }: Derivatives): void {
  const { count, spots } = points;
  // Each asset moves by its own share, which breaks every tie between them.
  const aside = (side: number): Float64Array[] =>
    spots.map((column, i) => scaled(column, 1 + side * 8 * TINY_STEP * (i + 1) ** 1.3));
  const [centre, below] = [aside(1), aside(-1)];
  const [over, under] = [formula({ count, spots: centre }), formula({ count, spots: below })];
  for (const point of edges) {
    if (Math.abs(over[point] - value[point]) <= Math.abs(under[point] - value[point])) continue;
    centre.forEach((column, i) => (column[point] = below[i][point]));
  }
  centre.forEach((column, i) => {
    const moved = (step: number): Float64Array => formula({ count, spots: centre.with(i, scaled(column, 1 + step)) });
    const [up, down] = [moved(TINY_STEP), moved(-TINY_STEP)];
    for (const point of edges) delta[i][point] = (up[point] - down[point]) / (2 * TINY_STEP * column[point]);
  });
}

function scaled(column: Float64Array, factor: number): Float64Array {
  const out = new Float64Array(column.length);
  for (let point = 0; point < column.length; point++) out[point] = factor * column[point];
  return out;
}
