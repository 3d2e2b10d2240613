import type { Points } from "../contract/event";
import { indicesWhere } from "../contract/points";
import { pairsOf } from "../model/model";
import { type Derivatives, zeroDerivatives } from "./derivatives";

/** Relative steps: one that balances roundoff in a second difference, and one that fits beside a kink. */
const STEP = 2 ** -14;
const TINY_STEP = 2 ** -28;

/** A formula is given about this many points at a time, which spreads the cost of a call. */
const STACK = 2048;

/** It may be given several moved copies of a batch, one after another. */
export type Formula = (points: Points) => Float64Array;

/** The relative change in each asset's spot. */
export type Move = (asset: number) => number;

/** The move of the listed assets alone. */
export function moveOf(step: number, first: number, second = first): Move {
  return (asset) => (asset === first || asset === second ? step : 0);
}

/** A formula's values after each move. */
export function valuesAfter(formula: Formula, { count, spots }: Points, moves: readonly Move[]): Float64Array[] {
  const [values, most] = [[] as Float64Array[], Math.ceil(STACK / count)];
  for (let start = 0; start < moves.length; start += most) {
    const own = moves.slice(start, start + most);
    const stacked = spots.map((column, asset) => {
      if (own.length === 1 && own[0](asset) === 0) return column;
      const out = new Float64Array(own.length * count);
      for (let copy = 0, at = 0; copy < own.length; copy++) {
        const factor = 1 + own[copy](asset);
        for (let point = 0; point < count; point++) out[at++] = factor * column[point];
      }
      return out;
    });
    const all = formula({ count: own.length * count, spots: stacked });
    own.forEach((_, copy) => values.push(all.subarray(copy * count, (copy + 1) * count)));
  }
  return values;
}

/** What roundoff may leave in a difference of values. `size` is the scale of the function's terms. */
export function roundoffIn(value: number, size: number): number {
  return 64 * Number.EPSILON * (Math.abs(value) + size);
}

/**
 * Derivatives of an exact, piecewise smooth function of the spots, such as a payoff, by central differences. On a kink
 * or a jump they are those of one piece that meets there, with no gamma. `size` is the scale of the function's terms.
 */
export function differentiate(formula: Formula, points: Points, size: number, leastStep = 0): Derivatives {
  const [{ count, spots }, assets, step] = [points, points.spots.length, Math.max(STEP, leastStep)];
  const result = zeroDerivatives(assets, count);
  const { value, delta, gamma } = result;
  value.set(formula(points));
  const noise = value.map((level) => roundoffIn(level, size));
  const bothWays = (moves: readonly Move[]): [up: Float64Array, down: Float64Array][] => {
    const values = valuesAfter(formula, points, [
      ...moves,
      ...moves.map(
        (move): Move =>
          (asset) =>
            -move(asset),
      ),
    ]);
    return moves.map((_, at) => [values[at], values[moves.length + at]]);
  };
  const bend = ([up, down]: readonly Float64Array[]): Float64Array => {
    for (let point = 0; point < count; point++) down[point] += up[point] - 2 * value[point];
    return down;
  };

  const rough = new Uint8Array(count);
  const [near, far] = [step, 2 * step].map((own) => bothWays(spots.map((_, i) => moveOf(own, i))));
  const bends = spots.map((column, i) => {
    const [up, down] = near[i];
    for (let point = 0; point < count; point++)
      delta[i][point] = (up[point] - down[point]) / (2 * step * column[point]);
    const [own, doubled] = [bend(near[i]), bend(far[i])];
    // A smooth function's second difference grows fourfold with a doubled step; a kink's or a jump's does not.
    for (let point = 0; point < count; point++) {
      if (Math.abs(doubled[point] - 4 * own[point]) > 0.01 * Math.abs(doubled[point]) + 5 * noise[point])
        rough[point] = 1;
    }
    return own;
  });
  const setGamma = (i: number, j: number, secondAt: (point: number) => number): void => {
    for (let point = 0; point < count; point++) {
      const second = secondAt(point);
      if (rough[point] || Math.abs(second) <= noise[point]) continue;
      gamma[i][j][point] = second / (step * step * spots[i][point] * spots[j][point]);
    }
  };
  bends.forEach((own, i) => setGamma(i, i, (point) => own[point]));
  // Most payoffs are linear. One move of all the assets, by unequal shares, tells so without the d² moves of pairs.
  const isCurved = (own: Float64Array): boolean =>
    own.some((second, point) => !rough[point] && Math.abs(second) > noise[point]);
  if (assets > 1 && [...bends, ...bothWays([(asset) => step * Math.cos(asset)]).map(bend)].some(isCurved)) {
    const pairs = pairsOf(assets);
    bothWays(pairs.map(([i, j]) => moveOf(step, i, j))).forEach((values, at) => {
      const [[i, j], both] = [pairs[at], bend(values)];
      setGamma(i, j, (point) => (both[point] - bends[i][point] - bends[j][point]) / 2);
    });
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
  const [up, down] = [TINY_STEP, -TINY_STEP].map((step) =>
    valuesAfter(
      formula,
      { count, spots: centre },
      centre.map((_, i) => moveOf(step, i)),
    ),
  );
  centre.forEach((column, i) => {
    for (const point of edges) delta[i][point] = (up[i][point] - down[i][point]) / (2 * TINY_STEP * column[point]);
  });
}

function scaled(column: Float64Array, factor: number): Float64Array {
  const out = new Float64Array(column.length);
  for (let point = 0; point < column.length; point++) out[point] = factor * column[point];
  return out;
}
