import { normalQuantile } from "../numerics/normal";
import { createRandom } from "../numerics/random";
import { scrambledSobol } from "../numerics/sobol";
import { dot, meanOf, range, type Mean } from "../numerics/vectors";

/** A function of independent standard normals whose first output has the price as its mean. */
export interface Integrand {
  readonly dimensions: number;
  /** A second output, if there is one, has the bias of the time steps, or of a table, as its mean. */
  readonly outputs: number;
  /** The work of one call, in units of about one exponential. */
  readonly cost: number;
  readonly evaluate: (normals: Float64Array, out: Float64Array) => void;
}

/** Independent scramblings, whose spread gives the standard error. */
export const SCRAMBLINGS = 16;
/** With 16 scramblings, Student's law puts 99.9% within this many standard errors. */
export const STANDARD_ERRORS = 4.1;

/** Returns a function that extends every scrambling to the given number of points, and gives each output's mean. */
export function sobolSampler(integrand: Integrand, seed: number): (points: number) => Mean[] {
  const { dimensions, outputs, evaluate } = integrand;
  const streams = range(SCRAMBLINGS).map((stream) => scrambledSobol(dimensions, createRandom(seed, stream)));
  const totals = streams.map(() => new Float64Array(outputs));
  const [point, out] = [new Float64Array(dimensions), new Float64Array(outputs)];
  let done = 0;
  return (points) => {
    streams.forEach((next, stream) => {
      const total = totals[stream];
      for (let n = done; n < points; n++) {
        next(point);
        for (let k = 0; k < dimensions; k++) point[k] = normalQuantile(point[k]);
        evaluate(point, out);
        for (let k = 0; k < outputs; k++) total[k] += out[k];
      }
    });
    done = points;
    return range(outputs).map((k) => meanOf(totals.map((total) => total[k] / points)));
  };
}

/**
 * The same mean, sampled from an even mixture of the normal law and its shifts (Owen and Zhou 2000). A payoff that
 * grows like exp(shift · z) becomes bounded, so that its standard error can be trusted. A shift covers the leading
 * coordinates.
 */
export function underMixture(integrand: Integrand, shifts: readonly (readonly number[])[]): Integrand {
  const width = shifts[0].length;
  const centres = [new Float64Array(width), ...shifts.map((shift) => Float64Array.from(shift))];
  const overlaps = centres.map((a) =>
    centres.map((b) => Math.exp(b.reduce((total, x, k) => total + x * (a[k] - x / 2), 0))),
  );
  const moved = new Float64Array(integrand.dimensions);
  const [part, ratios] = [new Float64Array(integrand.outputs), new Float64Array(centres.length)];
  return {
    ...integrand,
    cost: centres.length * (integrand.cost + 2),
    evaluate: (normals, out) => {
      out.fill(0);
      moved.set(normals);
      for (let j = 0; j < centres.length; j++) ratios[j] = Math.exp(dot(centres[j], normals));
      for (let j = 0; j < centres.length; j++) {
        for (let k = 0; k < width; k++) moved[k] = normals[k] + centres[j][k];
        integrand.evaluate(moved, part);
        const density = dot(overlaps[j], ratios);
        for (let k = 0; k < out.length; k++) out[k] += part[k] / density;
      }
    },
  };
}
