import {
  identityMatrix,
  type Matrix,
  matrix,
  multiply,
  solve,
  symmetricEigen,
  transpose,
} from "@fullgrid/tt-core/linalg";
import { dot } from "../../../numerics/vectors";
import { LEAST_EIGENVALUE, LEAST_SLOPE, LEAST_VOL_RATIO, NEGLIGIBLE_VARIANCE, RISKLESS_LEVEL } from "../tuning";

/**
 * Coordinates y in which the Black-Scholes equation is the heat equation: the log-spots are their drift plus
 * `Σ directions[k]·yₖ`, and the yₖ are independent, with `variances[k]` a year. A variance may be zero, which is why
 * the axes are not scaled to unit variance.
 */
export interface Frame {
  readonly directions: readonly (readonly number[])[];
  readonly variances: readonly number[];
  /** Coordinate k of a move x in the log-spots is `projection[k] · x`. */
  readonly projection: readonly (readonly number[])[];
}

export type Covariance = readonly (readonly number[])[];

/**
 * The first axis carries all the randomness of a level with the given gradient; the others leave that level
 * unchanged to first order, and diagonalize its second-order term, the largest first. Undefined for a riskless level.
 */
export function levelFrame(covariance: Covariance, gradient: readonly number[]): Frame | undefined {
  const largest = Math.max(...gradient.map(Math.abs));
  const unit = gradient.map((slope) => slope / largest);
  const loads = covariance.map((row) => dot(row, unit));
  const variance = dot(loads, unit);
  const vols = covariance.map((row, i) => Math.sqrt(row[i]));
  if (!(variance > RISKLESS_LEVEL * dot(unit.map(Math.abs), vols) ** 2)) return undefined;
  const roots = unit.map((slope) => Math.sqrt(Math.max(Math.abs(slope), LEAST_SLOPE)));
  const normal = normalized(unit.map((slope, i) => slope / roots[i]));
  // The level's own direction has no variance left. Pushing its eigenvalue down tells it from other null directions.
  const others = eigenAxes(
    covariance.map((row, i) =>
      row.map(
        (entry, j) =>
          roots[i] * roots[j] * (entry - (loads[i] * loads[j]) / variance) - variance * normal[i] * normal[j],
      ),
    ),
  )
    .slice(0, -1)
    .map(({ direction, variance }) => ({ direction: direction.map((entry, i) => entry / roots[i]), variance }));
  return frameOf([{ direction: loads.map((load) => load / variance), variance }, ...others]);
}

/** diag(σ)·ρ^½, the frame nearest to the assets' own axes. Undefined for a covariance that is all but singular. */
export function symmetricFrame(covariance: Covariance): Frame | undefined {
  const vols = covariance.map((row, i) => Math.sqrt(row[i]));
  if (!vols.every((vol) => vol > LEAST_VOL_RATIO * Math.max(...vols))) return undefined;
  const modes = eigenAxes(covariance.map((row, i) => row.map((entry, j) => entry / (vols[i] * vols[j]))));
  if (modes[modes.length - 1].variance < LEAST_EIGENVALUE) return undefined;
  const root = (i: number, k: number): number =>
    modes.reduce((sum, { direction, variance }) => sum + direction[i] * Math.sqrt(variance) * direction[k], 0);
  return frameOf(vols.map((_, k) => ({ direction: vols.map((vol, i) => vol * root(i, k)), variance: 1 })));
}

/** The covariance's eigenvectors, the largest first. Every covariance has this frame. */
export function eigenFrame(covariance: Covariance): Frame {
  return frameOf(eigenAxes(covariance));
}

/**
 * Frames in which one asset moves with the first axis alone. `framesOf` gives the other axes, from the covariance that
 * is left among the other assets once that one is known.
 */
export function framesLedBy(covariance: Covariance, leader: number, framesOf: (left: Covariance) => Frame[]): Frame[] {
  const variance = covariance[leader][leader];
  const first = { direction: covariance[leader].map((entry) => entry / variance), variance };
  const others = [...covariance.keys()].filter((asset) => asset !== leader);
  if (others.length === 0) return [frameOf([first])];
  const leftOf = (i: number, j: number): number => covariance[i][j] - first.direction[i] * covariance[leader][j];
  const moves = (i: number): boolean => leftOf(i, i) > NEGLIGIBLE_VARIANCE * covariance[i][i];
  const left = others.map((i) => others.map((j) => (moves(i) && moves(j) ? leftOf(i, j) : 0)));
  return framesOf(left).map(({ directions, variances }) =>
    frameOf([
      first,
      ...directions.map((direction, axis) => ({
        direction: direction.toSpliced(leader, 0, 0),
        variance: variances[axis],
      })),
    ]),
  );
}

/** The frame for a slightly different covariance. It moves smoothly, as eigenvectors with equal values would not. */
export function transported(frame: Frame, covariance: Covariance): Frame {
  const inFrame = covarianceIn(frame, covariance);
  const [directions, projection] = [[...frame.directions], [...frame.projection]];
  // LDLᵀ: each axis takes over its covariance with the later ones.
  const variances = inFrame.map((row, k) => {
    if (row[k] <= NEGLIGIBLE_VARIANCE * inFrame[0][0]) return 0;
    for (let l = k + 1; l < inFrame.length; l++) {
      const share = inFrame[l][k] / row[k];
      directions[k] = directions[k].map((entry, i) => entry + share * frame.directions[l][i]);
      projection[l] = projection[l].map((entry, i) => entry - share * projection[k][i]);
      for (let m = k + 1; m < inFrame.length; m++) inFrame[l][m] -= share * row[m];
    }
    return row[k];
  });
  return { directions, variances, projection };
}

/** The covariance of a frame's coordinates, from that of the log-spots. */
export function covarianceIn({ projection }: Frame, covariance: Covariance): number[][] {
  const rows = dense(projection);
  return rowsOf(multiply(multiply(rows, dense(covariance)), rows, { transposeB: true }));
}

export interface FrameAxis {
  readonly direction: readonly number[];
  readonly variance: number;
}

/** A symmetric matrix's eigenvectors and eigenvalues, the largest first. */
export function eigenAxes(symmetric: Covariance): FrameAxis[] {
  const { values, vectors } = symmetricEigen(dense(symmetric));
  return rowsOf(transpose(vectors)).map((direction, axis) => ({ direction, variance: values[axis] }));
}

/** Scales each axis so that its largest log-spot moves one for one with it. */
function frameOf(axes: readonly FrameAxis[]): Frame {
  const scales = axes.map(({ direction }) =>
    direction.reduce((most, entry) => (Math.abs(entry) > Math.abs(most) ? entry : most)),
  );
  const directions = axes.map(({ direction }, axis) => direction.map((entry) => entry / scales[axis]));
  const variances = axes.map(({ variance }, axis) => variance * scales[axis] ** 2);
  const floor = NEGLIGIBLE_VARIANCE * Math.max(...variances);
  return {
    directions,
    variances: variances.map((variance) => (variance > floor ? variance : 0)),
    projection: rowsOf(solve(transpose(dense(directions)), identityMatrix(axes.length))),
  };
}

function normalized(vector: readonly number[]): number[] {
  return vector.map((entry) => entry / Math.hypot(...vector));
}

export function dense(rows: Covariance): Matrix {
  return matrix(rows.length, rows[0].length, Float64Array.from(rows.flat()));
}

export function rowsOf({ rows, cols, data }: Matrix): number[][] {
  return Array.from({ length: rows }, (_, row) => Array.from(data.subarray(row * cols, (row + 1) * cols)));
}
