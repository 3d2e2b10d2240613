import { matrix, multiply, symmetricEigen } from "@fullgrid/tt-core/linalg";
import type { BandedMatrix } from "./kronecker";

/** The nodes of Gauss-Hermite quadrature for a normal distribution about zero, ascending, and their probabilities. */
export interface HermiteGrid {
  readonly deviation: number;
  readonly nodes: Float64Array;
  readonly masses: Float64Array;
}

/** A standard normal's rule, and `duals[node * size + degree]`: what a value at a node adds to each coefficient. */
interface Rule {
  readonly nodes: Float64Array;
  readonly masses: Float64Array;
  readonly duals: Float64Array;
}

const rules = new Map<number, Rule>();

function ruleOf(size: number): Rule {
  const known = rules.get(size);
  if (known) return known;
  const nodes = rootsOf(size);
  const values = Array.from(nodes, (node) => hermiteMeans(size, node, 0));
  const masses = Float64Array.from(values, (row) => 1 / row.reduce((sum, value) => sum + value * value, 0));
  const duals = Float64Array.from(values.flatMap((row, node) => row.map((value) => value * masses[node])));
  rules.set(size, { nodes, masses, duals });
  return { nodes, masses, duals };
}

/** A handful of such nodes holds a smooth function as well as dozens of even ones do, and they have no ends. */
export function hermiteGrid(size: number, deviation: number): HermiteGrid {
  if (!Number.isInteger(size) || size < 1 || !(deviation > 0)) {
    throw new RangeError(
      `hermiteGrid needs a positive whole size and a positive deviation; got ${size} and ${deviation}.`,
    );
  }
  const { nodes, masses } = ruleOf(size);
  return { deviation, nodes: nodes.map((node) => deviation * node), masses: masses.slice() };
}

/** As `heatPropagator`, for the polynomial through a function's values on a Hermite grid. */
export function hermitePropagator(
  { deviation, nodes }: HermiteGrid,
  targets: ArrayLike<number>,
  variance: number,
  derivative = 0,
): BandedMatrix {
  const size = nodes.length;
  const means = matrix(targets.length, size);
  for (let row = 0; row < targets.length; row++) {
    const own = hermiteMeans(size, targets[row] / deviation, variance / deviation ** 2);
    for (let order = 0; order < derivative; order++) {
      for (let degree = size - 1; degree > 0; degree--) own[degree] = (Math.sqrt(degree) / deviation) * own[degree - 1];
      own[0] = 0;
    }
    means.data.set(own, row * size);
  }
  const { data } = multiply(means, matrix(size, size, ruleOf(size).duals), { transposeB: true });
  return { cols: size, width: size, starts: new Int32Array(targets.length), data };
}

/** The means of the first orthonormal Hermite polynomials over a normal distribution. */
function hermiteMeans(count: number, mean: number, variance: number): number[] {
  const means = [1, mean];
  for (let degree = 1; degree < count - 1; degree++) {
    means.push((mean * means[degree] - Math.sqrt(degree) * (1 - variance) * means[degree - 1]) / Math.sqrt(degree + 1));
  }
  return means.slice(0, count);
}

/** Golub and Welsch 1969: the roots are the eigenvalues of the recurrence's matrix. */
function rootsOf(size: number): Float64Array {
  const recurrence = matrix(size, size);
  for (let row = 1; row < size; row++)
    recurrence.data[row * size + row - 1] = recurrence.data[(row - 1) * size + row] = Math.sqrt(row);
  const roots = Float64Array.from(symmetricEigen(recurrence).values).reverse();
  return roots.map((root, node) => (root - roots[size - 1 - node]) / 2);
}
