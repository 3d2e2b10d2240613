import { advance } from "./dupire";
import { impliedVolsOf } from "./implied";
import type { Period } from "./layout";
import { type Loss, minimize, type Point, type Problem } from "./least-squares";
import { cauchy, huber, noiseIn } from "./noise";
import { smileOf } from "./slices";
import { directionsOf, shortened, valuesOf } from "./spline";
import type { Targets } from "./targets";
import { FIRST_NOISE, LEAST_NOISE, LEAST_VOL_SHARE, MOST_VOL, NOISE_RATIO, TARGET_MISS } from "./tuning";

/**
 * The smoothest row of local vols that takes the values at one expiry to the quotes of the next. Each pass trusts the
 * quotes more than the last, until they are met or what is left of the misses is noise (Morozov's principle).
 */
export function fitRow(
  period: Period,
  start: Float64Array,
  targets: Targets,
): { row: Float64Array; converged: boolean } {
  const { interval, spline, slice } = period;
  const { vols, kinds, forwardVol, isNoisy } = targets;
  const rowAt = (coefficients: Float64Array): Float64Array =>
    valuesOf(spline, coefficients).map((log) => forwardVol * Math.exp(log));
  const least = LEAST_VOL_SHARE * Math.min(...vols, forwardVol);
  const problem: Problem = {
    penalty: spline.penalty,
    bounds: [Math.log(least / forwardVol), Math.log(MOST_VOL / forwardVol)],
    evaluate(coefficients, withJacobian) {
      const row = rowAt(coefficients);
      const solution = advance(interval, start, row, withJacobian ? directionsOf(spline, row) : []);
      const implied = impliedVolsOf(interval.grid, slice, solution);
      return { misses: implied.vols.map((vol, at) => vol - vols[at]), jacobian: implied.jacobian };
    },
  };
  // The first guess has the shape of the implied vols.
  const smile = smileOf(slice.quotes.map((quote, at) => ({ ...quote, vol: vols[at] })));
  const guess = Float64Array.from(spline.offsets, (offset) =>
    Math.min(Math.max(Math.log(smile(offset) / smile(0)), problem.bounds[0]), problem.bounds[1]),
  );
  let point: Point = { coefficients: guess, ...problem.evaluate(guess, true) };
  let noise = Math.max(FIRST_NOISE * smile(0), LEAST_NOISE);
  for (;;) {
    const pass = minimize(problem, lossFor(targets, noise), point);
    point = pass.point;
    const isMet = point.misses.every((miss, at) => kinds[at] !== "clean" || Math.abs(miss) <= TARGET_MISS);
    const next = Math.max(noise / NOISE_RATIO, LEAST_NOISE, isNoisy ? noiseIn(point.misses) : 0);
    if (isMet || next > 0.8 * noise)
      return { row: rowAt(point.coefficients).map(shortened), converged: pass.converged };
    noise = next;
  }
}

function lossFor({ kinds }: Targets, noise: number): Loss {
  return (miss, at) => (kinds[at] === "clean" ? huber(miss, noise) : cauchy(miss, noise));
}
