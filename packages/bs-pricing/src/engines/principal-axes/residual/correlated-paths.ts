import { createRandom } from "@fullgrid/tt-core";
import { multiply } from "@fullgrid/tt-core/linalg";
import { fillNormal } from "../../../numerics/normal";
import { accumulate, addScaled, affine, dot } from "../../../numerics/vectors";
import { inUnits } from "../grid/coupling";
import { type Covariance, dense, eigenAxes, type FrameAxis, rowsOf } from "../grid/frame";
import type { MeasureChange } from "../grid/geometry";
import { NEGLIGIBLE_COUPLING } from "../tuning";
import { endsOf, type Paths, place, scaleAt, wideningOf } from "./paths";

/** `positions[axis][path]`, in units of each axis's deviation at maturity. */
type Positions = readonly Float64Array[];

/**
 * As `backwardPaths`, for axes that are independent only at maturity. The bridges have the true covariance, and on each
 * date a path takes the node at its own quantile of each axis. Changes of measure and widening act on the end points.
 */
export function correlatedPaths(
  count: number,
  measures: readonly MeasureChange[],
  seed: number,
  covariance: (from: number, to: number) => Covariance,
): Paths {
  const random = createRandom(seed);
  const draws = (): Float64Array => fillNormal(new Float64Array(count), random);
  const [ends, widening] = [endsOf(measures, count), wideningOf(measures[0].slopes.length)];
  let deviations: readonly number[] | undefined;
  let later: { positions: Positions; modes: readonly FrameAxis[] } | undefined;

  return ({ time, axisGrids }, masses) => {
    const units = (deviations ??= covariance(0, time).map((row, axis) => Math.sqrt(row[axis])));
    const centres = measures.map(({ slopes }) => slopes.map((slope, axis) => slope * units[axis]));
    const total = inUnits(covariance(0, time), units);
    const positions = later
      ? bridged(later.positions, later.modes, total, draws)
      : units.map((_, axis) =>
          endPoints(
            draws(),
            centres.map((centre) => centre[axis]),
            ends,
            widening,
          ),
        );
    const modes = eigenAxes(total).filter(({ variance }) => variance > NEGLIGIBLE_COUPLING);
    later = { positions, modes };

    const likelihoods = likelihoodsOf(positions, modes, centres, ends, widening);
    const indices = new Int32Array(count * axisGrids.length);
    masses.forEach((own, axis) => {
      const column = { indices, axis, stride: axisGrids.length };
      const variance = total[axis][axis];
      const scores = variance > NEGLIGIBLE_COUPLING ? combined([positions[axis]], [variance ** -0.5]) : draws();
      place(column, scores, 0, count, own, new Float64Array(own.length).fill(1));
      if (own.every((mass) => mass >= 0)) return;
      const size = own.reduce((sum, mass) => sum + Math.abs(mass), 0);
      scaleAt(
        likelihoods,
        own.map((mass) => Math.sign(mass) * size),
        column,
      );
    });
    return { indices, likelihoods };
  };
}

function endPoints(
  draws: Float64Array,
  centres: readonly number[],
  ends: readonly number[],
  widening: number,
): Float64Array {
  centres.forEach((centre, measure) => {
    const own = draws.subarray(ends[measure - 1] ?? 0, ends[measure]);
    affine(own, Math.sqrt(1 + widening), own, centre, own.length);
  });
  return draws;
}

/** With covariances K now and L later, a path now has mean K L⁻¹ x and covariance K − K L⁻¹ K, given x later. */
function bridged(
  later: Positions,
  laterModes: readonly FrameAxis[],
  total: Covariance,
  draws: () => Float64Array,
): Positions {
  const inverse = total.map((_, k) =>
    total.map((_, l) =>
      laterModes.reduce((sum, { direction, variance }) => sum + (direction[k] * direction[l]) / variance, 0),
    ),
  );
  const gain = multiply(dense(total), dense(inverse));
  const explained = rowsOf(multiply(gain, dense(total)));
  const root = choleskyOf(total.map((row, k) => row.map((entry, l) => entry - explained[k][l])));
  const sources = [...later, ...later.map(draws)];
  return rowsOf(gain).map((row, axis) => combined(sources, [...row, ...root[axis]]));
}

/** A lower-triangular root of a matrix that may be singular. Unlike eigenvectors it moves smoothly, as a rerun needs. */
function choleskyOf(symmetric: Covariance): number[][] {
  const root = symmetric.map((row) => row.map(() => 0));
  symmetric.forEach((row, k) => {
    for (let l = 0; l < k; l++) root[k][l] = root[l][l] > 0 ? (row[l] - dot(root[k], root[l])) / root[l][l] : 0;
    const left = row[k] - dot(root[k], root[k]);
    root[k][k] = left > NEGLIGIBLE_COUPLING ? Math.sqrt(left) : 0;
  });
  return root;
}

/** Each path's true density on a date, over that of the mixture. A mode with true variance λ is drawn with λ(1 + wλ). */
function likelihoodsOf(
  positions: Positions,
  modes: readonly FrameAxis[],
  centres: readonly (readonly number[])[],
  ends: readonly number[],
  widening: number,
): Float64Array {
  const count = positions[0].length;
  const exponents = centres.map(() => new Float64Array(count));
  for (const { direction, variance } of modes) {
    const [along, width] = [combined(positions, direction), 1 + widening * variance];
    centres.forEach((centre, measure) => {
      const mean = dot(centre, direction);
      const constant = -(Math.log(width) + (variance * mean ** 2) / width) / 2;
      addQuadratic(exponents[measure], along, widening / width / 2, mean / width, constant);
    });
  }
  const mixture = new Float64Array(count);
  exponents.forEach((own, measure) =>
    accumulate(mixture, (ends[measure] - (ends[measure - 1] ?? 0)) / count, own.map(Math.exp), count),
  );
  return mixture.map((density) => 1 / density);
}

function combined(vectors: Positions, factors: readonly number[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  factors.forEach((factor, place) => addScaled(sum, factor, vectors[place]));
  return sum;
}

function addQuadratic(out: Float64Array, x: Float64Array, square: number, linear: number, constant: number): void {
  for (let path = 0; path < out.length; path++) out[path] += (square * x[path] + linear) * x[path] + constant;
}
