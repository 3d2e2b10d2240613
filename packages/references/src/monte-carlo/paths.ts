import type { Loadings } from "../numerics/factors";
import { ascending, range } from "../numerics/vectors";
import { blackScholesVols, ratePillars, stepCarries, type Model } from "../problem/model";
import {
  datesOf,
  hasContinuousBarrier,
  isContinuous,
  isOption,
  knocksIn,
  maturityOf,
  type Option,
  type Problem,
} from "../problem/problem";
import { isLocal, stepVols, withMarketDates } from "../problem/volatility";
import { brownianBridge } from "./bridge";
import type { Integrand } from "./integrand";
import { pathPayoff, type Path } from "./path-payoff";
import { singleBarrierIntegrand } from "./single-barrier";

/**
 * While steps are longer than a table's bumps are wide, the bias falls as the root of the step or slower. What
 * extrapolation leaves is then 2.4 times its last change or more.
 */
const SLOW_BIAS = 4;

/** Whether a path needs dates between the contract's own, and so has a bias that falls with their number. */
export function needsSteps({ model, claim }: Problem): boolean {
  if (model.vols.some(isLocal)) return true;
  if (claim.payoff === "autocallable") return false;
  const watched = claim.barriers.filter(isContinuous).length;
  // The chance of a touch between two dates is exact for one barrier, but the time of the touch is not.
  return watched > 1 || (watched === 1 && (claim.barriers.length > 1 || (claim.rebate !== 0 && !knocksIn(claim))));
}

/** The chance of a touch between two dates is exact only while the drift is constant. Nothing else needs a pillar. */
export function pillarsToVisit(problem: Problem): number[] {
  const { model, claim } = problem;
  return hasContinuousBarrier(claim) && !tabulatesBarrier(problem) ? ratePillars(model, maturityOf(claim)) : [];
}

/** Whether `singleBarrierIntegrand` applies, and is needed. */
function tabulatesBarrier(problem: Problem): boolean {
  if (!isOption(problem) || !hasContinuousBarrier(problem.claim) || needsSteps(problem)) return false;
  const { model, claim } = problem;
  return ratePillars(model, claim.maturity).length > 0 && model.vols[claim.barriers[0].asset] !== 0;
}

/**
 * What the contract pays on one simulated path. Where steps are needed, the same Brownian path is walked at about
 * `steps` steps, at half and at a quarter of that: the first two are extrapolated (Talay and Tubaro 1990), and the
 * change from the extrapolation of the last two measures the bias. The path also stops at `pillars`. It knows
 * nothing of cash dividends or of a quanto's drift under local vol.
 */
export function pathIntegrand(
  problem: Problem<Option>,
  loadings: Loadings,
  steps: number,
  pillars = pillarsToVisit(problem),
): Integrand {
  const { model, claim } = problem;
  const vols = blackScholesVols(model);
  if (vols && tabulatesBarrier(problem)) return singleBarrierIntegrand(problem, vols, loadings);
  const stepped = needsSteps(problem);
  const dates = withMarketDates(model, ascending([...datesOf(claim), ...pillars]));
  const times = stepped ? subdivide(dates, steps / 4, 4) : dates;
  const bridge = brownianBridge(times, loadings, false);
  const [fine, half, quarter] = (stepped ? [1, 2, 4] : [1]).map((stride) => {
    const own = times.filter((_, k) => k % stride === 0);
    const [walk, pay] = [walker(model, own, stride), pathPayoff(problem, own)];
    return (brownian: Float64Array): number => pay(walk(brownian));
  });
  const assets = model.spots.length;
  return {
    dimensions: (times.length - 1) * loadings[0].length,
    outputs: stepped ? 2 : 1,
    cost: 4 + assets * (times.length - 1) * (stepped ? 5 : 3),
    evaluate: (normals, out) => {
      const brownian = bridge(normals);
      out[0] = fine(brownian);
      if (!stepped) return;
      const middle = half(brownian);
      out[0] = 2 * out[0] - middle;
      out[1] = SLOW_BIAS * (out[0] - (2 * middle - quarter(brownian)));
    },
  };
}

/** Cuts the gaps between `dates` into about `steps` steps in all, and each of those into `parts`. */
export function subdivide(dates: readonly number[], steps: number, parts = 1): number[] {
  const span = dates[dates.length - 1];
  const inner = dates.slice(1).flatMap((end, k) => {
    const count = parts * Math.max(1, Math.ceil((steps * (end - dates[k])) / span - 1e-9));
    return range(count).map((step) => dates[k] + ((end - dates[k]) * step) / count);
  });
  return [...inner, span];
}

/** Euler steps in the log-spots, which are exact for a constant vol. */
function walker(model: Model, times: readonly number[], stride: number): (brownian: Float64Array) => Path {
  const assets = model.spots.length;
  const logSpots = times.map(() => Float64Array.from(model.spots, Math.log));
  const variances = times.map(() => new Float64Array(assets));
  const localVols = model.vols.map((_, i) => stepVols(model, i, times));
  const carries = stepCarries(model, times);
  const path = { logSpots, variances };
  return (brownian) => {
    for (let i = 0; i < assets; i++) {
      const [given, carry] = [model.vols[i], carries[i]];
      let logSpot = logSpots[0][i];
      for (let k = 1; k < times.length; k++) {
        const step = times[k] - times[k - 1];
        const vol = typeof given === "number" ? given : localVols[i][k](logSpot);
        const noise = brownian[k * stride * assets + i] - brownian[(k - 1) * stride * assets + i];
        logSpot += (carry[k] - (vol * vol) / 2) * step + vol * noise;
        logSpots[k][i] = logSpot;
        variances[k][i] = vol * vol * step;
      }
    }
    return path;
  };
}
