import { hermiteGrid } from "@fullgrid/qtt-operators";
import { SCORES } from "../tuning";

/**
 * A quadrature over an asset's normal score, for each value of a common factor. Score k counts for the terms from
 * `firsts[k]` on, with the weights from `starts[k]` up to `starts[k + 1]`.
 */
export interface Scores {
  /** Ascending. */
  readonly points: Float64Array;
  readonly firsts: Int32Array;
  readonly starts: Int32Array;
  readonly weights: Float64Array;
  /** Each score's weight, over all the terms. */
  readonly marginal: Float64Array;
}

interface Entry {
  readonly point: number;
  readonly first: number;
  readonly weights: readonly number[];
}

/** For a score that is a term's mean, plus noise. `chances` are the terms'. `spacing` resolves what is to be averaged. */
export function scoresOf(
  chances: readonly number[],
  means: readonly number[],
  noise: number,
  spacing: number,
  reach: number,
): Scores {
  const step = Math.min(spacing, SCORES.ofNoise * noise);
  const own = noise < SCORES.leastNoise ? 1 : 2 + Math.ceil(((Math.PI * noise) / spacing) ** 2);
  const entries =
    own * means.length < (2 * reach) / step ? separate(means, noise, own) : shared(means, noise, step, reach);

  const starts = new Int32Array(entries.length + 1);
  entries.forEach(({ weights }, at) => (starts[at + 1] = starts[at] + weights.length));
  return {
    points: Float64Array.from(entries, ({ point }) => point),
    firsts: Int32Array.from(entries, ({ first }) => first),
    starts,
    weights: Float64Array.from(entries.flatMap(({ weights }) => weights)),
    marginal: Float64Array.from(entries, ({ first, weights }) =>
      weights.reduce((sum, weight, at) => sum + weight * chances[first + at], 0),
    ),
  };
}

/** A few points for each term: the cheaper way where the asset follows the factor closely. */
function separate(means: readonly number[], noise: number, count: number): Entry[] {
  const { nodes, masses } = hermiteGrid(count, 1);
  return means
    .flatMap((mean, first) =>
      Array.from(nodes, (node, at) => ({ point: mean + noise * node, first, weights: [masses[at]] })),
    )
    .sort((a, b) => a.point - b.point);
}

/** Even points that all terms share. */
function shared(means: readonly number[], noise: number, step: number, reach: number): Entry[] {
  const half = Math.ceil(reach / step);
  const points = Array.from({ length: 2 * half + 1 }, (_, at) => (at - half) * step);
  const columns = means.map((mean) => {
    const centre = Math.max(-reach, Math.min(mean, reach));
    const densities = points.map((point) => {
      const distance = Math.abs(point - centre) / noise;
      return distance > reach ? 0 : Math.exp(-0.5 * distance ** 2);
    });
    const total = densities.reduce((sum, density) => sum + density);
    return densities.map((density) => density / total);
  });
  return points.flatMap((point, at) => {
    const weights = columns.map((column) => column[at]);
    const first = weights.findIndex((weight) => weight > 0);
    return first < 0 ? [] : [{ point, first, weights: weights.slice(first, weights.findLastIndex(Boolean) + 1) }];
  });
}
