import { createRandom } from "@fullgrid/tt-core";
import { countUpTo } from "../../../numerics/interpolation";
import { fillNormal, normalCdf } from "../../../numerics/normal";
import { accumulate, affine } from "../../../numerics/vectors";
import type { AxisGrid } from "../grid/axis";
import type { DateGrid } from "../grid/date-grid";
import type { MeasureChange } from "../grid/geometry";
import { PATH_WIDENING } from "../tuning";

/** Where some paths are on one date. */
export interface Visit {
  /** Point-major. */
  readonly indices: Int32Array;
  /** Each path's probability on the grid over its probability as drawn. */
  readonly likelihoods: Float64Array;
}

/** Call for each date, from maturity backward, with the masses of each axis. */
export type Paths = (grid: DateGrid, masses: readonly Float64Array[]) => Visit;

/** The probability of each node of an axis, seen from today's spots. High-order rules make a few of them negative. */
export function massesOf(axisGrid: AxisGrid, start: number, variance: number): Float64Array {
  const { starts, data } = axisGrid.toward([start], variance);
  const masses = new Float64Array(axisGrid.nodes.length);
  masses.set(data, starts[0]);
  return masses;
}

/**
 * Brownian paths drawn backward in time, as bridges. On each date a path takes the node at its own quantile, so that
 * nodes are visited with exactly known probabilities. Changes of measure and widening are drifts, which leave the bridges as they are.
 */
export function backwardPaths(count: number, measures: readonly MeasureChange[], seed: number): Paths {
  const random = createRandom(seed);
  const scores = measures[0].slopes.map(() => new Float64Array(count));
  const fresh = new Float64Array(count);
  const [ends, widening] = [endsOf(measures, count), wideningOf(scores.length)];
  let [horizon, later, laterWidth] = [0, Infinity, 1];
  return ({ time, axisGrids }, masses) => {
    horizon ||= time;
    const width = 1 + (widening * time) / horizon;
    const kept = Math.sqrt((time * laterWidth) / (later * width));
    const added = Math.sqrt(1 - kept * kept);
    [later, laterWidth] = [time, width];
    const indices = new Int32Array(count * axisGrids.length);
    const signs = new Float64Array(count).fill(1);
    const densities = measures.map(() => new Float64Array(count).fill(1));
    axisGrids.forEach(({ nodes }, axis) => {
      const column = { indices, axis, stride: axisGrids.length };
      bridge(scores[axis], kept, fillNormal(fresh, random), added);
      const ratios = measures.map(({ slopes }) => likelihoodRatios(nodes, masses[axis], slopes[axis], width));
      ratios.forEach((ratio, measure) =>
        place(column, scores[axis], ends[measure - 1] ?? 0, ends[measure], masses[axis], ratio),
      );
      ratios.forEach((ratio, measure) => scaleAt(densities[measure], ratio, column));
      if (masses[axis].some((mass) => mass < 0)) scaleAt(signs, masses[axis].map(Math.sign), column);
    });
    const mixture = new Float64Array(count);
    densities.forEach((density, measure) =>
      accumulate(mixture, (ends[measure] - (ends[measure - 1] ?? 0)) / count, density, count),
    );
    for (let path = 0; path < count; path++) signs[path] /= mixture[path];
    return { indices, likelihoods: signs };
  };
}

/** Where the paths that are drawn under each measure end, in the list of all paths. */
export function endsOf(measures: readonly MeasureChange[], count: number): number[] {
  let share = 0;
  return measures.map((measure) => Math.round(count * (share += measure.share)));
}

/** The share by which the paths' variance at maturity is raised. */
export function wideningOf(axes: number): number {
  return PATH_WIDENING.variance / Math.sqrt(Math.max(axes, PATH_WIDENING.fewestAxes));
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
export function place(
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
    indices[path * stride + axis] = Math.min(countUpTo(cumulative, total * normalCdf(scores[path])), masses.length - 1);
}

export function scaleAt(out: Float64Array, factors: Float64Array, { indices, axis, stride }: Column): void {
  for (let path = 0; path < out.length; path++) out[path] *= factors[indices[path * stride + axis]];
}

/** What turns the sizes of the masses into the shifted probabilities, with `width` times the variance. */
function likelihoodRatios(nodes: Float64Array, masses: Float64Array, slope: number, width: number): Float64Array {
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
