import { type Core, sizesOf, type TensorTrain } from "@fullgrid/tt-core";
import { checkBinary, checkCount, checkIndex } from "./checks";
import { digitsOf, type DyadicGrid, totalBits } from "./grid";
import { lagrangeWeights } from "./lagrange";

export interface InterpolateOptions {
  /** The nodes used along each axis: 2 is linear, 4 is cubic. @defaultValue 4 */
  readonly points?: number;
  /** How often to differentiate along each axis: 0, 1 or 2. @defaultValue all 0 */
  readonly derivatives?: readonly number[];
}

/** A point computed as an end of the grid may miss it by this share of the grid's width. */
const SLACK = 1e-12;

/**
 * The value or a derivative of a binary train in serial order, between its nodes. The cost is linear in the number of
 * axes: O(points · cores · rank²).
 *
 * @throws RangeError if the point lies outside the nodes.
 * @example
 * const slope = interpolate(surface, [x, y], [0.3, 0.7], { derivatives: [1, 0] });
 */
export function interpolate(
  train: TensorTrain,
  grids: readonly DyadicGrid[],
  point: readonly number[],
  options: InterpolateOptions = {},
): number {
  const { points = 4, derivatives = grids.map(() => 0) } = options;
  if (!Number.isInteger(points) || points < 1)
    throw new RangeError(`points is ${points}. Give a whole number above 0.`);
  checkBinary(sizesOf(train));
  checkCount("cores", train.cores.length, totalBits(grids.map(({ bits }) => bits)));
  checkCount("coordinates", point.length, grids.length);
  checkCount("derivative orders", derivatives.length, grids.length);
  const cores = [...train.cores];
  let row: Float64Array = Float64Array.of(1);
  grids.forEach((grid, axis) => {
    const { start, weights } = stencilAt(grid, point[axis], points, derivatives[axis]);
    row = blend(row, cores.splice(0, grid.bits), start, weights);
  });
  return row[0];
}

function stencilAt(
  grid: DyadicGrid,
  x: number,
  points: number,
  order: number,
): { start: number; weights: Float64Array } {
  checkIndex("The order of a derivative", order, 2);
  const size = 2 ** grid.bits;
  const position = (x - grid.start) / grid.step;
  if (!(position >= -SLACK * size && position <= size - 1 + SLACK * size)) {
    throw new RangeError(`${x} is outside the grid, from ${grid.start} to ${grid.start + (size - 1) * grid.step}.`);
  }
  const orders = [0, 1, 2].map(() => new Float64Array(Math.min(points, size)));
  const start = lagrangeWeights(position, size, points, orders[0], orders[1], orders[2]);
  return { start, weights: orders[order].map((weight) => weight / grid.step ** order) };
}

/** Carries `row` through one register at each node of a stencil, and sums the results by weight. */
function blend(row: Float64Array, register: readonly Core[], start: number, weights: Float64Array): Float64Array {
  const sum = new Float64Array(register[register.length - 1].right);
  weights.forEach((weight, k) => {
    const atNode = digitsOf(start + k, register.length).reduce((v, digit, bit) => pass(v, register[bit], digit), row);
    atNode.forEach((value, b) => (sum[b] += weight * value));
  });
  return sum;
}

/** (a) × (a, digit, b) → (b) */
function pass(row: Float64Array, { left, right, data }: Core, digit: number): Float64Array {
  const out = new Float64Array(right);
  for (let a = 0; a < left; a++) {
    for (let b = 0; b < right; b++) out[b] += row[a] * data[(2 * a + digit) * right + b];
  }
  return out;
}
