import { createRandom } from "@fullgrid/tt-core";
import { accumulate, affine } from "../../../numerics/vectors";
import type { Tilt } from "../grid/geometry";
import type { Line } from "../grid/axis";
import { fillNormal, normalShare } from "../../../numerics/normal";
import type { Stage } from "../grid/date-grid";

// The residuals are largest far out, where the weights are small. Paths that end with this much more variance, over the
// root of the number of axes, meet those often enough for a standard error to be trusted.
const WIDENING = 1.7;

/** Where some paths are on one date. */
export interface Visit {
  /** Point-major. */
  readonly indices: Int32Array;
  /** Each path's probability on the grid over its probability as drawn. */
  readonly likelihoods: Float64Array;
}

/** The probability of each node of an axis, seen from today's spots. High-order rules make a few of them negative. */
export function massesOf(line: Line, start: number, variance: number): Float64Array {
  const { starts, data } = line.toward([start], variance);
  const masses = new Float64Array(line.nodes.length);
  masses.set(data, starts[0]);
  return masses;
}

/**
 * Brownian paths drawn backward in time, as bridges. On each date a path takes the node at its own quantile, so that
 * nodes are visited with exactly known probabilities. Tilts and widening are drifts, which leave the bridges as they are.
 */
export function backwardPaths(
  count: number,
  tilts: readonly Tilt[],
  seed: number,
): (stage: Stage, masses: readonly Float64Array[]) => Visit {
  const random = createRandom(seed);
  const scores = tilts[0].slopes.map(() => new Float64Array(count));
  const fresh = new Float64Array(count);
  let share = 0;
  const ends = tilts.map((tilt) => Math.round(count * (share += tilt.share)));
  const widening = WIDENING / Math.sqrt(Math.max(scores.length, 4));
  let [horizon, later, laterWidth] = [0, Infinity, 1];
  return ({ time, lines }, masses) => {
    horizon ||= time;
    const width = 1 + (widening * time) / horizon;
    const kept = Math.sqrt((time * laterWidth) / (later * width));
    const added = Math.sqrt(1 - kept * kept);
    [later, laterWidth] = [time, width];
    const indices = new Int32Array(count * lines.length);
    const signs = new Float64Array(count).fill(1);
    const densities = tilts.map(() => new Float64Array(count).fill(1));
    lines.forEach(({ nodes }, axis) => {
      const column = { indices, axis, stride: lines.length };
      bridge(scores[axis], kept, fillNormal(fresh, random), added);
      const ratios = tilts.map(({ slopes }) => tiltRatios(nodes, masses[axis], slopes[axis], width));
      ratios.forEach((ratio, tilt) =>
        place(column, scores[axis], ends[tilt - 1] ?? 0, ends[tilt], masses[axis], ratio),
      );
      ratios.forEach((ratio, tilt) => scaleAt(densities[tilt], ratio, column));
      if (masses[axis].some((mass) => mass < 0)) scaleAt(signs, masses[axis].map(Math.sign), column);
    });
    const mixture = new Float64Array(count);
    densities.forEach((density, tilt) =>
      accumulate(mixture, (ends[tilt] - (ends[tilt - 1] ?? 0)) / count, density, count),
    );
    for (let path = 0; path < count; path++) signs[path] /= mixture[path];
    return { indices, likelihoods: signs };
  };
}

/** One axis's entries in point-major indices. */
interface Column {
  readonly indices: Int32Array;
  readonly axis: number;
  readonly stride: number;
}

function bridge(scores: Float64Array, kept: number, fresh: Float64Array, added: number): void {
  for (let path = 0; path < scores.length; path++) scores[path] = kept * scores[path] + added * fresh[path];
}

/** Puts paths `first` to `end` on the nodes at their scores' quantiles. */
function place(
  { indices, axis, stride }: Column,
  scores: Float64Array,
  first: number,
  end: number,
  masses: Float64Array,
  ratios: Float64Array,
): void {
  const cumulative = new Float64Array(masses.length);
  for (let node = 0, sum = 0; node < masses.length; node++)
    cumulative[node] = sum += ratios[node] * Math.abs(masses[node]);
  // Rounding must not carry a path past the last node that has any mass.
  const total = (1 - Number.EPSILON) * cumulative[masses.length - 1];
  for (let path = first; path < end; path++)
    indices[path * stride + axis] = firstAbove(cumulative, total * normalShare(scores[path]));
}

function scaleAt(out: Float64Array, factors: Float64Array, { indices, axis, stride }: Column): void {
  for (let path = 0; path < out.length; path++) out[path] *= factors[indices[path * stride + axis]];
}

/** What turns the sizes of the masses into the tilted probabilities, with `width` times the variance. */
function tiltRatios(nodes: Float64Array, masses: Float64Array, slope: number, width: number): Float64Array {
  const factors = new Float64Array(nodes.length);
  let total = 0;
  for (let node = 0; node < nodes.length; node++) {
    const mass = Math.abs(masses[node]);
    if (mass > 1e-200) factors[node] = Math.exp((slope * nodes[node] + (1 - width) * Math.log(mass)) / width);
    total += factors[node] * mass;
  }
  affine(factors, 1 / total, factors, 0, factors.length);
  return factors;
}

function firstAbove(ascending: Float64Array, value: number): number {
  let low = 0;
  let high = ascending.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
