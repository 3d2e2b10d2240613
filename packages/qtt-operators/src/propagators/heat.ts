import type { BandedMatrix } from "./kronecker";

/** Evenly spaced nodes: node j is at `start + j * step`. */
export interface EvenGrid {
  readonly start: number;
  readonly step: number;
  readonly size: number;
}

// From a deviation of one step, the sampled Gaussian's aliases are below exp(-2π²) = 3e-9.
const RESOLVED = 1;
const STENCIL = 12;
// The kernel is cut where it is below 1e-14, even after a function that grows like exp(x) has tilted it.
const TAIL = 8;

/**
 * The heat equation's exact step: row i takes a function's values on `grid` to its mean over a normal distribution
 * with the given variance about `targets[i]`. A variance of zero interpolates. Beyond its ends the function is taken
 * as linear. The error falls exponentially with the step once the step is below the deviation, and as its twelfth
 * power before that.
 */
export function heatPropagator(grid: EvenGrid, targets: ArrayLike<number>, variance: number): BandedMatrix {
  if (!(variance >= 0) || !(grid.step > 0) || grid.size < 2) {
    throw new RangeError(
      `heatPropagator needs a variance of at least 0 and two or more ascending nodes; got ${variance} and ${grid.size} nodes.`,
    );
  }
  const deviation = Math.sqrt(variance) / grid.step;
  const span = deviation < RESOLVED ? STENCIL : 2 * Math.ceil((TAIL + Math.min(variance ** 0.5, TAIL)) * deviation);
  const [weights, last, width] = [new Float64Array(span), grid.size - 1, Math.min(span, grid.size)];
  const [starts, data] = [new Int32Array(targets.length), new Float64Array(targets.length * width)];
  for (let row = 0; row < targets.length; row++) {
    const position = (targets[row] - grid.start) / grid.step;
    const cell = Math.floor(position);
    (deviation < RESOLVED ? matchMoments : sampleGaussian)(position - cell - 0.5, deviation, weights);
    const first = cell + 1 - span / 2;
    starts[row] = Math.max(0, Math.min(first, grid.size - width));
    const origin = row * width - starts[row];
    for (let place = 0; place < span; place++) {
      const node = first + place;
      if (node >= 0 && node <= last) data[origin + node] += weights[place];
      else {
        const [end, inward, beyond] = node < 0 ? [0, 1, -node] : [last, -1, node - last];
        data[origin + end] += (1 + beyond) * weights[place];
        data[origin + end + inward] -= beyond * weights[place];
      }
    }
  }
  return { cols: grid.size, width, starts, data };
}

/** `offset` is the mean, in steps from the middle of the stencil. */
function sampleGaussian(offset: number, deviation: number, weights: Float64Array): void {
  const curvature = -0.5 / (deviation * deviation);
  const distance = 0.5 - weights.length / 2 - offset;
  // Successive ratios of a Gaussian are geometric, which saves an exponential an entry.
  const decay = Math.exp(2 * curvature);
  let ratio = Math.exp(curvature * (2 * distance + 1));
  let value = Math.exp(curvature * distance * distance) / (deviation * Math.sqrt(2 * Math.PI));
  for (let place = 0; place < weights.length; place++, value *= ratio, ratio *= decay) weights[place] = value;
}

let lagrange: number[][] | undefined;
const moments = new Float64Array(STENCIL);

/** The weights that give the exact mean of every polynomial that the stencil can hold. */
function matchMoments(offset: number, deviation: number, weights: Float64Array): void {
  lagrange ??= lagrangePolynomials(Array.from({ length: STENCIL }, (_, place) => place + 0.5 - STENCIL / 2));
  [moments[0], moments[1]] = [1, offset];
  for (let power = 2; power < STENCIL; power++) {
    moments[power] = offset * moments[power - 1] + (power - 1) * deviation * deviation * moments[power - 2];
  }
  for (let place = 0; place < STENCIL; place++) {
    let sum = 0;
    for (let power = 0; power < STENCIL; power++) sum += lagrange[place][power] * moments[power];
    weights[place] = sum;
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
