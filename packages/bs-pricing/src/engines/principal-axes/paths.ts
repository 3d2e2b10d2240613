import { createRandom } from "@fullgrid/tt-core";
import type { Tilt } from "./geometry";
import type { Line } from "./line";
import { fillNormal, normalShare } from "./normal";
import type { Stage } from "./stage";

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
 * nodes are visited with exactly the probabilities that the propagators give them.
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
  let later = Infinity;
  return ({ time, lines }, masses) => {
    const [kept, added] = [Math.sqrt(time / later), Math.sqrt(1 - time / later)];
    later = time;
    const indices = new Int32Array(count * lines.length);
    const signs = new Float64Array(count).fill(1);
    const densities = tilts.map(() => new Float64Array(count).fill(1));
    lines.forEach(({ nodes }, axis) => {
      const [score, mass] = [scores[axis], masses[axis]];
      fillNormal(fresh, random);
      for (let path = 0; path < count; path++) score[path] = kept * score[path] + added * fresh[path];
      const ratios = tilts.map(({ slopes }) => tiltRatios(nodes, mass, slopes[axis]));
      ratios.forEach((ratio, tilt) => {
        let sum = 0;
        const cumulative = ratio.map((factor, node) => (sum += factor * Math.abs(mass[node])));
        for (let path = ends[tilt - 1] ?? 0; path < ends[tilt]; path++) {
          const node = firstAbove(cumulative, normalShare(score[path]));
          indices[path * lines.length + axis] = node;
          if (mass[node] < 0) signs[path] = -signs[path];
        }
      });
      ratios.forEach((ratio, tilt) => {
        const density = densities[tilt];
        for (let path = 0; path < count; path++) density[path] *= ratio[indices[path * lines.length + axis]];
      });
    });
    const mixture = new Float64Array(count);
    densities.forEach((density, tilt) => {
      const drawn = (ends[tilt] - (ends[tilt - 1] ?? 0)) / count;
      for (let path = 0; path < count; path++) mixture[path] += drawn * density[path];
    });
    for (let path = 0; path < count; path++) signs[path] /= mixture[path];
    return { indices, likelihoods: signs };
  };
}

/** What turns the sizes of the masses into the tilted probabilities. */
function tiltRatios(nodes: Float64Array, masses: Float64Array, slope: number): Float64Array {
  const factors = nodes.map((node) => Math.exp(slope * node));
  const total = factors.reduce((sum, factor, node) => sum + factor * Math.abs(masses[node]), 0);
  return factors.map((factor) => factor / total);
}

function firstAbove(ascending: Float64Array, value: number): number {
  let [low, high] = [0, ascending.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
