import { identityMatrix, matrix, type Matrix } from "@fullgrid/tt-core/linalg";
import type { Choice, Sample } from "./sample";

// The greedy choice looks at this many candidates a pivot, drawn by leverage. Looking at all of them costs more than
// the function does, and fits no better.
const POOL = 4;

/**
 * Chooses `count` pivots among `parents × mode` at which a least-squares fit in `basis` (one row a candidate, scaled
 * as its parent and weighted) is well conditioned: optimal weighted least squares (Cohen and Migliorati 2017), thinned
 * greedily. The constant function joins the basis, so that some pivots stay where the weight is even if the function
 * has so far been zero there.
 */
export function selectPivots(
  basis: Matrix,
  parents: Sample,
  weights: Float64Array,
  count: number,
  random: () => number,
): Choice {
  const { rows, cols } = basis;
  const size = weights.length;
  const inherited = (row: number): number => parents.scales[(row / size) | 0] * weights[row % size];
  if (rows <= count) {
    const candidates = Array.from({ length: rows }, (_, row) => row);
    return { candidates, scales: new Float64Array(candidates.map(inherited)) };
  }

  const leverage = leverageOf(basis, parents.scales, weights);
  const pool = drawStratified(leverage, cols === 0 ? count : POOL * count, random);
  // Optimal weights would give all rows one norm. Going half the way keeps the greedy choice where the function is.
  const evening = (row: number): number => 1 / Math.sqrt(Math.sqrt(leverage[row]));
  const directions = matrix(pool.length, cols + 1);
  for (let place = 0; place < pool.length; place++) {
    const row = pool[place];
    copyRow(basis, row, inherited(row), evening(row), directions.data, place * (cols + 1));
  }
  const candidates = pool.length <= count ? pool : mostInformative(directions, count).map((place) => pool[place]);
  const share = Math.sqrt((cols + 1) / candidates.reduce((sum, row) => sum + Math.sqrt(leverage[row]), 0));
  return { candidates, scales: new Float64Array(candidates.map((row) => inherited(row) * evening(row) * share)) };
}

/** The squared length of each row, with the constant function as one more column. */
function leverageOf({ rows, cols, data }: Matrix, scales: Float64Array, weights: Float64Array): Float64Array {
  const leverage = new Float64Array(rows);
  for (let parent = 0, row = 0, at = 0; parent < scales.length; parent++) {
    for (let index = 0; index < weights.length; index++) {
      const constant = scales[parent] * weights[index];
      let sum = constant * constant;
      for (const end = at + cols; at < end; at++) sum += data[at] * data[at];
      leverage[row++] = sum;
    }
  }
  return leverage;
}

/** Writes a row and one more entry, both times `factor`. */
function copyRow(
  { cols, data }: Matrix,
  row: number,
  last: number,
  factor: number,
  out: Float64Array,
  to: number,
): void {
  for (let column = 0; column < cols; column++) out[to + column] = factor * data[row * cols + column];
  out[to + cols] = factor * last;
}

/** About `count` distinct rows: all that are heavier than an equal share of the mass, and one from each share of the rest. */
function drawStratified(masses: Float64Array, count: number, random: () => number): number[] {
  if (masses.length <= count) return Array.from(masses.keys()).filter((row) => masses[row] > 0);
  let [share, heavy] = [Infinity, -1];
  for (let pass = 0; pass < 8; pass++) {
    let [light, found] = [0, 0];
    for (let row = 0; row < masses.length; row++) {
      if (masses[row] > share) found++;
      else light += masses[row];
    }
    if (found === heavy || found >= count) break;
    [share, heavy] = [light / (count - found), found];
  }
  const drawn: number[] = [];
  let [stratum, target, reached] = [0, random() * share, 0];
  for (let row = 0; row < masses.length; row++) {
    if (masses[row] > share) drawn.push(row);
    else if ((reached += masses[row]) > target) {
      drawn.push(row);
      while (target < reached) target = (++stratum + random()) * share;
    }
  }
  return drawn;
}

/** Greedy D-optimal design: each next row is the one that most raises the determinant of the Gram matrix so far. */
function mostInformative({ rows, cols, data }: Matrix, count: number): number[] {
  // `inverse` is that of the Gram matrix plus a small ridge, times the ridge. A row's gain is its square under it.
  const inverse = identityMatrix(cols).data;
  const [gain, values, image] = [new Float64Array(rows), new Float64Array(rows), new Float64Array(cols)];
  let ridge = 0;
  for (let row = 0, at = 0; row < rows; row++) {
    for (const end = at + cols; at < end; at++) gain[row] += data[at] * data[at];
    ridge += (1e-3 / rows) * gain[row];
  }
  const chosen: number[] = [];
  for (let pick = 0; pick < count; pick++) {
    let best = 0;
    for (let row = 1; row < rows; row++) if (gain[row] > gain[best]) best = row;
    const share = 1 / (gain[best] + ridge);
    chosen.push(best);
    gain[best] = -Infinity;
    timesVector(inverse, cols, data, best * cols, image);
    timesVector(data, cols, image, 0, values);
    for (let row = 0; row < rows; row++) gain[row] -= share * values[row] * values[row];
    for (let row = 0, at = 0; row < cols; row++) {
      const factor = share * image[row];
      for (let column = 0; column < cols; column++) inverse[at++] -= factor * image[column];
    }
  }
  return chosen;
}

/** A matrix times the vector that starts at `from`. Four rows go together, since one sum would wait on its own additions. */
function timesVector(data: Float64Array, cols: number, vector: Float64Array, from: number, out: Float64Array): void {
  let row = 0;
  for (; row + 4 <= out.length; row += 4) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let column = 0, at = row * cols; column < cols; column++, at++) {
      const entry = vector[from + column];
      first += entry * data[at];
      second += entry * data[at + cols];
      third += entry * data[at + 2 * cols];
      fourth += entry * data[at + 3 * cols];
    }
    out[row] = first;
    out[row + 1] = second;
    out[row + 2] = third;
    out[row + 3] = fourth;
  }
  for (; row < out.length; row++) {
    out[row] = 0;
    for (let column = 0; column < cols; column++) out[row] += vector[from + column] * data[row * cols + column];
  }
}
