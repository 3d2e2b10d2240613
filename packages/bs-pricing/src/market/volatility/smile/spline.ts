import { type Matrix, matrix } from "@fullgrid/tt-core/linalg";
import { addScaled } from "../../../numerics/vectors";
import { deviationOf, type Slice } from "./slices";
import {
  KNOT_SPACING,
  MOST_KNOTS,
  TABLE_DIGITS,
  TABLE_SPOTS,
  USUAL_CURVATURE,
  USUAL_LEVEL,
  USUAL_SLOPE,
} from "./tuning";

/** Knots `first` to `last` times `spacing`, in the coordinate asinh((ln spot − centre) / width). */
export interface Knots {
  readonly centre: number;
  readonly width: number;
  readonly spacing: number;
  readonly first: number;
  readonly last: number;
}

/** Cubic B-splines for one row's log vol. They sum to one, and are flat from one knot beyond the ends. */
export interface Spline {
  /** Each one's values at the table's spots. */
  readonly basis: readonly Float64Array[];
  /** Each one's knot, as a log of the spot over the middle forward. */
  readonly offsets: readonly number[];
  /** The quadratic form of the coefficients that measures curvature, slope and level (Eilers and Marx's P-splines). */
  readonly penalty: Matrix;
}

/** Knots for the interval that ends at an expiry. They reach one beyond its strikes, and the path of the forward. */
export function knotsFor(slice: Slice, earlierForward: number): Knots {
  const { quotes, forward } = slice;
  const drift = Math.abs(Math.log(forward / earlierForward)) / 2;
  const [centre, width] = [Math.log(forward * earlierForward) / 2, Math.hypot(deviationOf(slice), drift)];
  const low = Math.asinh((Math.min(quotes[0].moneyness, 0) - drift) / width);
  const high = Math.asinh((Math.max(quotes[quotes.length - 1].moneyness, 0) + drift) / width);
  const spacing = Math.max(KNOT_SPACING, (high - low) / MOST_KNOTS);
  return { centre, width, spacing, first: Math.floor(low / spacing) - 1, last: Math.ceil(high / spacing) + 1 };
}

/** Spots that cover every row's knots, and are closest where the first row's are. */
export function tableSpotsFor(rows: readonly Knots[]): number[] {
  const [{ centre }, core] = [rows[0], Math.min(...rows.map((knots) => knots.width))];
  const place = (knots: Knots, knot: number): number =>
    Math.asinh((knots.centre + offsetOf(knots, knot) - centre) / core);
  const low = Math.min(...rows.map((knots) => place(knots, knots.first - 1)));
  const high = Math.max(...rows.map((knots) => place(knots, knots.last + 1)));
  const spots = Array.from({ length: TABLE_SPOTS }, (_, at) => {
    return Math.exp(centre + core * Math.sinh(low + ((high - low) * at) / (TABLE_SPOTS - 1)));
  });
  return [...new Set(spots.map(shortened))];
}

export function shortened(value: number): number {
  return Number(value.toPrecision(TABLE_DIGITS));
}

export function splineOn(knots: Knots, spots: readonly number[]): Spline {
  const { centre, width, spacing, first, last } = knots;
  const basis = Array.from({ length: last - first + 1 }, () => new Float64Array(spots.length));
  spots.forEach((spot, column) => {
    const place = Math.asinh((Math.log(spot) - centre) / width) / spacing;
    for (let knot = Math.floor(place) - 1; knot <= Math.floor(place) + 2; knot++) {
      basis[Math.min(Math.max(knot, first), last) - first][column] += cubicBSpline(Math.abs(place - knot));
    }
  });
  const offsets = basis.map((_, k) => offsetOf(knots, first + k));
  return { basis, offsets, penalty: penaltyOn(basis.length, spacing) };
}

/** The spline's values at the table's spots. */
export function valuesOf({ basis }: Spline, coefficients: Float64Array): Float64Array {
  const values = new Float64Array(basis[0].length);
  basis.forEach((own, k) => addScaled(values, coefficients[k], own));
  return values;
}

/** How a row of vols changes with each coefficient of its logarithm. */
export function directionsOf({ basis }: Spline, row: Float64Array): Float64Array[] {
  return basis.map((own) => {
    const direction = new Float64Array(row.length);
    for (let column = 0; column < row.length; column++) direction[column] = own[column] * row[column];
    return direction;
  });
}

function offsetOf({ width, spacing }: Knots, knot: number): number {
  return width * Math.sinh(knot * spacing);
}

function cubicBSpline(distance: number): number {
  return ((2 - distance) ** 3 - 4 * Math.max(1 - distance, 0) ** 3) / 6;
}

function penaltyOn(count: number, spacing: number): Matrix {
  const penalty = matrix(count, count);
  const addSquares = (stencil: readonly number[], weight: number): void => {
    for (let at = 0; at + stencil.length <= count; at++) {
      stencil.forEach((a, i) => stencil.forEach((b, j) => (penalty.data[(at + i) * count + at + j] += weight * a * b)));
    }
  };
  addSquares([1, -2, 1], 1 / (USUAL_CURVATURE ** 2 * spacing ** 3));
  addSquares([1, -1], 1 / (USUAL_SLOPE ** 2 * spacing));
  addSquares([1], 1 / (USUAL_LEVEL ** 2 * count));
  return penalty;
}
