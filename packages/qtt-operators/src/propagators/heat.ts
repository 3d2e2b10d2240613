import type { BandedMatrix } from "./kronecker";

/** Evenly spaced nodes: node j is at `start + j * step`. */
export interface EvenGrid {
  readonly start: number;
  readonly step: number;
  readonly size: number;
}

/** What every row shares. Lengths are in steps, and `unit` takes a derivative back to the grid's own coordinate. */
interface Kernel {
  readonly deviation: number;
  readonly span: number;
  readonly derivative: number;
  readonly unit: number;
}

// From a deviation of one step, the sampled Gaussian's aliases are below exp(-2π²) = 3e-9.
const RESOLVED = 1;
const STENCIL = 12;
// The kernel is cut where it is below 1e-11, even after a function that grows like exp(x) has tilted it.
const TAIL = 7;
// Under a larger deviation, the mean of exp(x) overflows anyway.
const MOST_TILT = 38;

/**
 * The heat equation's exact step: row i takes a function's values on `grid` to its mean over a normal distribution
 * with the given variance about `targets[i]`. A variance of zero interpolates. Beyond its ends the function is taken
 * as linear. The error falls exponentially with the step once the step is below the deviation, and as its twelfth
 * power before that. With `derivative`, the rows give that derivative of the mean with respect to the target.
 */
export function heatPropagator(
  grid: EvenGrid,
  targets: ArrayLike<number>,
  variance: number,
  derivative = 0,
): BandedMatrix {
  if (!(variance >= 0) || !(grid.step > 0) || grid.size < 2) {
    throw new RangeError(
      `heatPropagator needs a variance of at least 0 and two or more ascending nodes; got ${variance} and ${grid.size} nodes.`,
    );
  }
  const deviation = Math.sqrt(variance) / grid.step;
  const span =
    deviation < RESOLVED ? STENCIL : 2 * Math.ceil((TAIL + Math.min(Math.sqrt(variance), MOST_TILT)) * deviation);
  const fill = deviation < RESOLVED ? matchMoments : sampleGaussian;
  const kernel = { deviation, span, derivative, unit: grid.step ** -derivative };
  const width = Math.min(span, grid.size);
  const [starts, data, spare] = [
    new Int32Array(targets.length),
    new Float64Array(targets.length * width),
    new Float64Array(span),
  ];
  for (let row = 0; row < targets.length; row++) {
    const position = (targets[row] - grid.start) / grid.step;
    const cell = Math.floor(position);
    const first = cell + 1 - span / 2;
    starts[row] = Math.max(0, Math.min(first, grid.size - width));
    if (first >= 0 && first + span <= grid.size) fill(position - cell - 0.5, kernel, data, row * width);
    else {
      fill(position - cell - 0.5, kernel, spare, 0);
      foldEnds(spare, first, grid.size, data, row * width - starts[row]);
    }
  }
  return { cols: grid.size, width, starts, data };
}

/** Adds the weights of nodes `first`, `first + 1`, … to `out` from `origin`, moving those past an end to its two last nodes. */
function foldEnds(weights: Float64Array, first: number, size: number, out: Float64Array, origin: number): void {
  for (let place = 0; place < weights.length; place++) {
    const node = first + place;
    const end = node < 0 ? 0 : node >= size ? size - 1 : node;
    if (node === end) out[origin + node] += weights[place];
    else {
      const beyond = Math.abs(node - end) * weights[place];
      out[origin + end] += weights[place] + beyond;
      out[origin + (node < 0 ? 1 : size - 2)] -= beyond;
    }
  }
}

/** `offset` is the mean, in steps from the middle of the stencil. */
function sampleGaussian(
  offset: number,
  { deviation, span, derivative, unit }: Kernel,
  out: Float64Array,
  from: number,
): void {
  const curvature = -0.5 / (deviation * deviation);
  const distance = 0.5 - span / 2 - offset;
  // Successive ratios of a Gaussian are geometric, which saves an exponential an entry.
  const decay = Math.exp(2 * curvature);
  let ratio = Math.exp(curvature * (2 * distance + 1));
  let value = Math.exp(curvature * distance * distance) / (deviation * Math.sqrt(2 * Math.PI));
  for (let at = from; at < from + span; at++, value *= ratio, ratio *= decay) out[at] = value;
  if (derivative === 0) return;
  // A Gaussian's derivative is itself times a Hermite polynomial.
  const precision = -2 * curvature;
  for (let place = 0; place < span; place++) {
    const slope = (distance + place) * precision;
    let lower = 1;
    let polynomial = slope;
    for (let degree = 1; degree < derivative; degree++) {
      const higher = slope * polynomial - degree * precision * lower;
      lower = polynomial;
      polynomial = higher;
    }
    out[from + place] *= unit * polynomial;
  }
}

let lagrange: Float64Array | undefined;
const moments = new Float64Array(STENCIL);

/** The weights that give the exact mean of every polynomial that the stencil can hold. */
function matchMoments(
  offset: number,
  { deviation, span, derivative, unit }: Kernel,
  out: Float64Array,
  from: number,
): void {
  const table = (lagrange ??= Float64Array.from(
    lagrangePolynomials(Array.from({ length: span }, (_, place) => place + 0.5 - span / 2)).flat(),
  ));
  moments[0] = 1;
  moments[1] = offset;
  for (let power = 2; power < span; power++) {
    moments[power] = offset * moments[power - 1] + (power - 1) * deviation * deviation * moments[power - 2];
  }
  for (let order = 0; order < derivative; order++) {
    for (let power = span - 1; power > 0; power--) moments[power] = power * moments[power - 1];
    moments[0] = 0;
  }
  for (let place = 0; place < span; place++) {
    let sum = 0;
    for (let power = 0; power < span; power++) sum += table[place * span + power] * moments[power];
    out[from + place] = unit * sum;
  }
}

/** Each node's Lagrange polynomial, lowest power first. */
function lagrangePolynomials(nodes: readonly number[]): number[][] {
  return nodes.map((own) =>
    nodes
      .filter((node) => node !== own)
      .reduce(
        (product, node) =>
          [...product, 0].map((term, power) => ((product[power - 1] ?? 0) - node * term) / (own - node)),
        [1],
      ),
  );
}
