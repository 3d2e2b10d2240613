import { noteSimulation } from "../notes/simulation";
import { range, type Mean } from "../numerics/vectors";
import { demand } from "../problem/check";
import { payoffFactors } from "../problem/directions";
import { featuresOf, type Feature } from "../problem/features";
import { datesOf, isNote, isOption, maturityOf, type Claim, type Option, type Problem } from "../problem/problem";
import { optionSimulation } from "../simulation/option";
import { problemFor } from "../supported-features";
import type { Market, ReferenceOptions, Terms } from "../types";
import { correctionSeed, curveCorrection, withCoarseCurve } from "./curve-correction";
import { SCRAMBLINGS, sobolSampler, type Integrand } from "./integrand";
import { withImportanceSampling } from "./monte-carlo";
import { pathIntegrand } from "./paths";
import { smoothedIntegrand } from "./smoothed";

export interface GreeksOptions extends Pick<ReferenceOptions, "strict"> {
  /** The change of each spot, as a share of it. @defaultValue 0.01 */
  readonly bump?: number;
  /** @defaultValue 65536 */
  readonly paths?: number;
  /** Integrates one factor exactly where the contract allows, which takes most noise out of jumps. @defaultValue true */
  readonly smoothing?: boolean;
  /** The assets to bump, which the results follow in order. @defaultValue all */
  readonly assets?: readonly number[];
  /** @defaultValue 1 */
  readonly seed?: number;
}

export interface Greeks {
  readonly price: number;
  readonly delta: readonly number[];
  readonly gamma: readonly (readonly number[])[];
}

export interface SampledGreeks extends Greeks {
  /** Of the sampling alone: the bias of the bump, of the order of its square, comes on top. */
  readonly standardErrors: Greeks;
}

const TIME_STEPS = 64;
/** Under a strong skew, the bias of a note's steps at this level is about 1e-5 of its price. */
const STEP_LEVEL = 1;
/** With any of these an option takes the paths of a note, and not Euler steps. */
const BEYOND_EULER: readonly Feature[] = [
  "vol term structure",
  "cash dividends",
  "escrowed dividends",
  "quanto assets",
];
/** Points in each scrambling below which the standard error of a curve's correction could not be trusted. */
const LEAST_CORRECTION_POINTS = 128;

/**
 * Deltas and gammas by central differences of Sobol Monte Carlo prices on common paths.
 *
 * @example
 * const { delta, standardErrors } = referenceGreeks(market, terms, { paths: 2 ** 18 });
 * @throws RangeError if the contract has early exercise or issuer calls or has expired, or the inputs are not valid.
 */
export function referenceGreeks(market: Market, terms: Terms, options: GreeksOptions = {}): SampledGreeks {
  const { bump = 0.01, paths = 65536, smoothing = true, assets = range(market.spots.length), seed = 1 } = options;
  const problem = problemFor("referenceGreeks", market, terms, options);
  demand(maturityOf(problem.claim) > 0, "Monte Carlo Greeks need a maturity after today");
  demand(bump > 0 && bump < 1 && paths >= 1, "bump must lie between 0 and 1, and paths must be positive");
  demand(
    assets.every((asset) => asset in market.spots),
    `assets must be among 0 to ${market.spots.length - 1}`,
  );
  const loadings = payoffFactors(problem);
  const along = datesOf(problem.claim).length > 2 ? "first step" : "end";
  const byEuler = !featuresOf(problem).some((feature) => BEYOND_EULER.includes(feature));
  const coarse = isOption(problem) && byEuler ? withCoarseCurve(problem) : undefined;
  // A bumped contract keeps the time steps of today's spots, so that the paths stay common.
  const plain = (bumped: Problem): Integrand =>
    isNote(bumped)
      ? noteSimulation(bumped, problem.model).atLevel(STEP_LEVEL)
      : byEuler
        ? pathIntegrand(bumped as Problem<Option>, loadings, TIME_STEPS)
        : optionSimulation(bumped as Problem<Option>, loadings, problem.model).atLevel(STEP_LEVEL);
  const priceAt = (spots: readonly number[]): Integrand => {
    const bumped = withSpots(coarse ?? problem, spots);
    const smoothed = smoothing ? smoothedIntegrand(bumped, loadings, along) : undefined;
    const integrand = smoothed ?? plain(bumped);
    return withImportanceSampling(integrand, problem, loadings, smoothed && along === "end" ? 1 : 0);
  };
  const differencesOf = (integrandAt: typeof priceAt): Integrand => {
    const moved = (side: number, ...which: number[]): Integrand =>
      integrandAt(market.spots.map((spot, i) => (which.includes(i) ? spot * (1 + side * bump) : spot)));
    const pairs = assets.flatMap((a, i) => assets.slice(0, i + 1).map((b) => [moved(1, a, b), moved(-1, a, b)]));
    return differences(moved(0), pairs, assets.length);
  };
  const [main, points] = [differencesOf(priceAt), Math.ceil(paths / SCRAMBLINGS)];
  let means = sobolSampler(main, seed)(points);
  if (coarse && isOption(problem)) {
    const correction = differencesOf((spots) => {
      const integrand = curveCorrection(withSpots(problem, spots), withSpots(coarse, spots), loadings, TIME_STEPS);
      return withImportanceSampling(integrand, problem, loadings, 0);
    });
    const atEqualWork = Math.max(LEAST_CORRECTION_POINTS, Math.ceil((points * main.cost) / correction.cost));
    means = sobolSampler(
      correction,
      correctionSeed(seed),
    )(atEqualWork).map(({ mean, standardError }, k) => ({
      mean: means[k].mean + mean,
      standardError: Math.hypot(means[k].standardError, standardError),
    }));
  }

  const steps = assets.map((asset) => bump * market.spots[asset]);
  const read = (part: keyof Mean): Greeks => ({
    price: means[0][part],
    delta: steps.map((step, i) => means[1 + i][part] / step),
    gamma: steps.map((a, i) => steps.map((b, j) => means[1 + steps.length + pairIndex(i, j)][part] / (a * b))),
  });
  return { ...read("mean"), standardErrors: read("standardError") };
}

function withSpots<Kind extends Claim>(problem: Problem<Kind>, spots: readonly number[]): Problem<Kind> {
  return { ...problem, model: { ...problem.model, spots } };
}

function pairIndex(i: number, j: number): number {
  return j > i ? pairIndex(j, i) : (i * (i + 1)) / 2 + j;
}

/** The price, then its first differences, then its second differences by pair. */
function differences(centre: Integrand, pairs: readonly (readonly Integrand[])[], count: number): Integrand {
  const value = new Float64Array(2);
  const at = ({ evaluate }: Integrand, normals: Float64Array): number => {
    evaluate(normals, value);
    return value[0];
  };
  return {
    ...centre,
    outputs: 1 + count + pairs.length,
    evaluate: (normals, out) => {
      out[0] = at(centre, normals);
      const second = (i: number, j: number): number => 1 + count + pairIndex(i, j);
      for (let i = 0; i < count; i++) {
        for (let j = i; j >= 0; j--) {
          const [up, down] = pairs[pairIndex(i, j)].map((integrand) => at(integrand, normals));
          const bend = up - 2 * out[0] + down;
          if (j === i) out[1 + i] = (up - down) / 2;
          out[second(i, j)] = j === i ? bend : (bend - out[second(i, i)] - out[second(j, j)]) / 2;
        }
      }
    },
  };
}
