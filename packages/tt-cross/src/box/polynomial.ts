import type { Core, TensorTrain } from "@fullgrid/tt-core";
import { matrix, multiply, type Matrix } from "@fullgrid/tt-core/linalg";
import { weightedNorm } from "../engine/statistics";
import type { Axis } from "./axis";

/** Points evaluated together, which bounds the memory that their slices take. */
const CHUNK = 128;

/** The polynomial through the values that a train holds on a grid. */
export class Polynomial {
  /** Each core with one row per node. */
  private readonly slices: readonly Matrix[];

  constructor(
    readonly train: TensorTrain,
    readonly axes: readonly Axis[],
  ) {
    this.slices = train.cores.map(byNode);
  }

  /** The values at point-major coordinates. */
  at(points: Float64Array): Float64Array {
    const width = this.axes.length;
    const values = new Float64Array(points.length / width);
    for (let start = 0; start < values.length; start += CHUNK) {
      const chunk = points.subarray(start * width, (start + CHUNK) * width);
      values.set(this.contract(this.axes.map((axis, mode) => lagrangeRows(axis, chunk, mode, width))), start);
    }
    return values;
  }

  integral(): number {
    return this.contract(this.axes.map((axis) => matrix(1, axis.size, axis.quadrature())))[0];
  }

  rootMeanSquare(): number {
    const shares = this.axes.map((axis) => axis.quadrature().map((weight) => weight / (axis.upper - axis.lower)));
    return weightedNorm(this.train, (mode, index) => shares[mode][index]);
  }

  /** For each row of the weights, the train summed with that row's weights on every mode. */
  private contract(weights: readonly Matrix[]): Float64Array {
    const count = weights[0].rows;
    return this.train.cores.reduce((vectors, { left, right }, mode) => {
      // (p, i) × (i, a b) → (p, a b), then (p, a) × (p, a, b) → (p, b)
      const { data } = multiply(weights[mode], this.slices[mode]);
      const next = new Float64Array(count * right);
      for (let p = 0, at = 0; p < count; p++) {
        for (let a = 0; a < left; a++) {
          for (let b = 0; b < right; b++) next[p * right + b] += vectors[p * left + a] * data[at++];
        }
      }
      return next;
    }, new Float64Array(count).fill(1));
  }
}

function lagrangeRows(axis: Axis, points: Float64Array, mode: number, width: number): Matrix {
  const rows = matrix(points.length / width, axis.size);
  for (let p = 0; p < rows.rows; p++) {
    axis.writeLagrange(points[p * width + mode], rows.data.subarray(p * axis.size, (p + 1) * axis.size));
  }
  return rows;
}

/** (a, i, b) → (i, a b) */
function byNode({ left, size, right, data }: Core): Matrix {
  const slices = matrix(size, left * right);
  for (let a = 0, at = 0; a < left; a++) {
    for (let i = 0; i < size; i++) for (let b = 0; b < right; b++) slices.data[(i * left + a) * right + b] = data[at++];
  }
  return slices;
}
