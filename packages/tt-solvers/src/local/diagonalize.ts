import { type Matrix, multiply, symmetricEigen, transpose } from "@fullgrid/tt-core/linalg";
import { applyFactors, type Factor, view } from "./factor";
import type { LinearMap } from "./gmres";
import { length } from "./vectors";

/** A chain of factors in a basis where its diagonal is a good preconditioner. */
export interface Diagonalized {
  readonly factors: readonly Factor[];
  /** Change a block into that basis, and back. Both are orthogonal. */
  readonly into: LinearMap;
  readonly back: LinearMap;
  /** Divides by the diagonal, or copies if the diagonal holds a zero. */
  readonly precondition: LinearMap;
}

/**
 * Fast diagonalization (Lynch, Rice and Thomas 1964): each index turns into the eigenvectors of the operator's partial
 * trace on it. That makes a symmetric Kronecker sum diagonal, such as a Laplacian with one core per axis.
 */
export function diagonalize(chain: readonly Factor[]): Diagonalized {
  const bases = partialTraces(chain).map((trace) => symmetricEigen(symmetricPart(trace)).vectors);
  const factors = chain.map((factor, k) => inBasis(factor, bases[k]));
  const diagonal = applyFactors(factors.map(diagonalOf), Float64Array.of(1));
  const floor = 1e-15 * length(diagonal);
  if (!diagonal.every((value) => Math.abs(value) > floor)) diagonal.fill(1);
  return {
    factors,
    into: (x) => applyFactors(bases.map(transpose).map(plainFactor), x),
    back: (x) => applyFactors(bases.map(plainFactor), x),
    precondition: (x) => {
      const quotient = new Float64Array(x.length);
      for (let i = 0; i < x.length; i++) quotient[i] = x[i] / diagonal[i];
      return quotient;
    },
  };
}

function plainFactor({ rows, cols, data }: Matrix): Factor {
  return { left: 1, rows, cols, right: 1, data };
}

function symmetricPart(a: Matrix): Matrix {
  const sum = transpose(a);
  for (let i = 0; i < sum.data.length; i++) sum.data[i] = (sum.data[i] + a.data[i]) / 2;
  return sum;
}

/** For each index, the matrix that is left when all the others are traced out. */
function partialTraces(factors: readonly Factor[]): Matrix[] {
  const traces = factors.map(traceOf);
  const one = view(1, 1, Float64Array.of(1));
  return factors.map((factor, k) => {
    const before = traces.slice(0, k).reduce((product, trace) => multiply(trace, product), one);
    const after = traces.slice(k + 1).reduceRight((product, trace) => multiply(product, trace), one);
    return weighBonds(factor, multiply(after, before, { transposeA: true, transposeB: true }).data);
  });
}

// (i, β α, i) → (β, α)
function traceOf({ left, rows, right, data }: Factor): Matrix {
  const trace = new Float64Array(right * left);
  for (let i = 0; i < rows; i++) {
    for (let bond = 0; bond < trace.length; bond++) trace[bond] += data[(i * trace.length + bond) * rows + i];
  }
  return view(right, left, trace);
}

// (i, β α, j) × (β α) → (i, j)
function weighBonds({ rows, data }: Factor, weights: Float64Array): Matrix {
  const sum = new Float64Array(rows * rows);
  for (let i = 0; i < rows; i++) {
    for (let bond = 0; bond < weights.length; bond++) {
      const from = (i * weights.length + bond) * rows;
      for (let j = 0; j < rows; j++) sum[i * rows + j] += weights[bond] * data[from + j];
    }
  }
  return view(rows, rows, sum);
}

// (i, m)ᵀ × (i, β α, j) × (j, n) → (m, β α, n)
function inBasis(factor: Factor, basis: Matrix): Factor {
  const { rows, data } = factor;
  const turned = multiply(view(data.length / rows, rows, data), basis).data;
  return { ...factor, data: multiply(basis, view(rows, data.length / rows, turned), { transposeA: true }).data };
}

// (i, β α, i) → (i, β α, 1)
function diagonalOf({ left, rows, right, data }: Factor): Factor {
  const bonds = right * left;
  const diagonal = new Float64Array(rows * bonds);
  for (let i = 0; i < rows; i++) {
    for (let at = i * bonds; at < (i + 1) * bonds; at++) diagonal[at] = data[at * rows + i];
  }
  return { left, rows, cols: 1, right, data: diagonal };
}
