import { addScaled, dot, length, rescale } from "./vectors";

export type LinearMap = (x: Float64Array) => Float64Array;

export interface Correction {
  readonly step: Float64Array;
  /** The norm of the residual that is left. */
  readonly residual: number;
}

/** One cycle of GMRES from zero (Saad and Schultz 1986), until the residual's norm is at most `target`. */
export function gmres(apply: LinearMap, rhs: Float64Array, target: number, maxIterations: number): Correction {
  const size = length(rhs);
  const basis = [rescale(rhs.slice(), 1 / size)];
  const triangle: number[][] = [];
  const rotations: Rotation[] = [];
  const projected = [size];
  for (let k = 0; k < maxIterations && Math.abs(projected[k]) > target; k++) {
    const next = apply(basis[k]);
    const column = basis.map((vector) => removeComponent(next, vector));
    const rest = length(next);
    rotations.forEach((rotation, row) => rotate(rotation, column, row));
    const pivot = Math.hypot(column[k], rest);
    if (!(pivot > Number.EPSILON * Math.hypot(...column))) break; // Singular on this space: keep what there is.

    rotations.push({ cos: column[k] / pivot, sin: rest / pivot });
    column[k] = pivot;
    triangle.push(column);
    projected.push(0);
    rotate(rotations[k], projected, k);
    basis.push(rescale(next, 1 / rest));
  }
  const step = new Float64Array(rhs.length);
  backSubstitute(triangle, projected).forEach((weight, k) => addScaled(step, weight, basis[k]));
  return { step, residual: Math.abs(projected[triangle.length]) };
}

interface Rotation {
  readonly cos: number;
  readonly sin: number;
}

function rotate({ cos, sin }: Rotation, column: number[], row: number): void {
  const upper = column[row];
  column[row] = cos * upper + sin * column[row + 1];
  column[row + 1] = cos * column[row + 1] - sin * upper;
}

function removeComponent(x: Float64Array, unit: Float64Array): number {
  const component = dot(x, unit);
  addScaled(x, -component, unit);
  return component;
}

function backSubstitute(columns: readonly number[][], rhs: readonly number[]): number[] {
  const x = rhs.slice(0, columns.length);
  for (let k = columns.length - 1; k >= 0; k--) {
    x[k] /= columns[k][k];
    for (let row = 0; row < k; row++) x[row] -= columns[k][row] * x[k];
  }
  return x;
}
