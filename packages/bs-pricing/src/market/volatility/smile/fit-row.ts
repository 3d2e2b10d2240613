import { advance } from "./dupire";
import { impliedVolsOf } from "./implied";
import type { Period } from "./layout";
import { distance, type Loss, type Minimum, minimize, type Point, type Problem } from "./least-squares";
import { banded, cauchy, huber } from "./loss";
import { noiseIn } from "./noise";
import { smileOf } from "./slices";
import { directionsOf, shortened, valuesOf } from "./spline";
import type { Targets } from "./targets";
import {
  BAND,
  FIRST_NOISE,
  GUIDE_NOISE,
  LEAST_NOISE,
  LEAST_VOL_SHARE,
  MOST_VOL,
  NOISE_RATIO,
  TARGET_MISS,
} from "./tuning";

/** A smooth row of local vols that takes the values at one expiry to the quotes of the next. */
export function fitRow(
  period: Period,
  start: Float64Array,
  targets: Targets,
): { row: Float64Array; converged: boolean } {
  const { interval, spline, slice } = period;
  const { vols, forwardVol } = targets;
  const rowAt = (coefficients: Float64Array): Float64Array =>
    valuesOf(spline, coefficients).map((log) => forwardVol * Math.exp(log));
  const least = LEAST_VOL_SHARE * Math.min(...slice.quotes.map((quote) => quote.vol), forwardVol);
  const [lower, upper] = [Math.log(least / forwardVol), Math.log(MOST_VOL / forwardVol)];
  const problem: Problem = {
    penalty: spline.penalty,
    bounds: [lower, upper],
    evaluate(coefficients, withJacobian) {
      const row = rowAt(coefficients);
      const solution = advance(interval, start, row, withJacobian ? directionsOf(spline, row) : []);
      const implied = impliedVolsOf(interval.grid, slice, solution);
      const misses = implied.vols.map((vol, at) => vol - vols[at]);
      return { coefficients, misses, jacobian: implied.jacobian, linearizedAt: coefficients };
    },
  };
  // The first guess has the shape of the implied vols.
  const smile = smileOf(slice.quotes);
  const guess = Float64Array.from(spline.offsets, (offset) =>
    Math.min(Math.max(Math.log(smile(offset) / smile(0)), lower), upper),
  );
  const { point, converged } = smoothestFit(problem, targets, problem.evaluate(guess, true), FIRST_NOISE * smile(0));
  return { row: rowAt(point.coefficients).map(shortened), converged };
}

/** Each pass trusts the quotes more than the last, until they are met or the misses are noise (Morozov's principle). */
function smoothestFit(problem: Problem, targets: Targets, start: Point, firstNoise: number): Minimum {
  let [point, noise] = [start, Math.max(firstNoise, LEAST_NOISE)];
  for (;;) {
    const fit = minimize(problem, lossFor(targets, noise), point);
    point = fit.point;
    if (worstMissOf(targets, point) <= TARGET_MISS) return fit;
    const quoted = point.misses.filter((_, at) => targets.kinds[at] !== "guide");
    const least = Math.max(LEAST_NOISE, targets.isNoisy ? noiseIn(quoted) : 0);
    if (noise <= least * Math.sqrt(NOISE_RATIO)) return targets.isNoisy ? fit : lastPass(problem, targets, noise, fit);
    noise = Math.max(noise / NOISE_RATIO, least);
  }
}

/** A moderate miss of a clean quote is shared among its neighbours. A large one is given up, so that they are met. */
function lastPass(problem: Problem, targets: Targets, noise: number, smooth: Minimum): Minimum {
  const worst = worstMissOf(targets, smooth.point);
  if (worst <= BAND.width) return smooth;
  if (worst > BAND.reach) return minimize(problem, lossFor(targets, noise, cauchy), smooth.point);
  const inner = lossFor(targets, noise);
  const loss: Loss = (miss, at) =>
    targets.kinds[at] === "clean" ? banded(inner(miss, at), miss, BAND) : inner(miss, at);
  const fit = minimize(problem, loss, smooth.point);
  return fit.converged && distance(fit.point.coefficients, smooth.point.coefficients) <= BAND.mostChange ? fit : smooth;
}

function lossFor({ kinds, slice }: Targets, noise: number, cleanLoss = huber): Loss {
  return (miss, at) => {
    if (kinds[at] === "guide") return huber(miss, Math.max(noise, GUIDE_NOISE * slice.quotes[at].vol));
    return kinds[at] === "clean" ? cleanLoss(miss, noise) : cauchy(miss, noise);
  };
}

function worstMissOf({ kinds }: Targets, { misses }: Point): number {
  return misses.reduce((worst, miss, at) => (kinds[at] === "clean" ? Math.max(worst, Math.abs(miss)) : worst), 0);
}
