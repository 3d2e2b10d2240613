import { bridgeSurvival, type Resolution } from "../numerics/bridge-survival";
import type { Loadings } from "../numerics/factors";
import { carryOf, discount, ratePillars } from "../problem/model";
import { pointPayoff } from "../problem/payoff";
import { knocksIn, safeSide, type Option, type Problem } from "../problem/problem";
import { brownianBridge } from "./bridge";
import type { Integrand } from "./integrand";

/** The first gives the price. The second errs about sixteen times as much, so their difference covers that error. */
const RESOLUTIONS: readonly Resolution[] = [
  { nodes: 384, order: 40 },
  { nodes: 192, order: 32 },
];

/**
 * An option with one continuous barrier under a curve, for constant vols and no rebate at the touch. The chance of no
 * touch depends only on where the watched asset ends, so it is tabulated once, and a path needs no date but maturity.
 */
export function singleBarrierIntegrand(
  { model, claim }: Problem<Option>,
  vols: readonly number[],
  loadings: Loadings,
): Integrand {
  const {
    maturity,
    rebate,
    barriers: [barrier],
  } = claim;
  const [assets, watched] = [vols.length, barrier.asset];
  const meanLogSpot = (i: number, time: number): number =>
    Math.log(model.spots[i]) + (carryOf(model, i).average(0, time) - vols[i] ** 2 / 2) * time;
  const distance = (logSpot: number): number =>
    (safeSide(barrier) * (logSpot - Math.log(barrier.level))) / vols[watched];
  const corners = [0, ...ratePillars(model, maturity), maturity].map((time) => ({
    time,
    mean: distance(meanLogSpot(watched, time)),
  }));
  const [fine, coarse] = RESOLUTIONS.map((resolution) => bridgeSurvival(corners, resolution));
  const centres = vols.map((_, i) => meanLogSpot(i, maturity));
  const bridge = brownianBridge([0, maturity], loadings, false);
  const [pay, atMaturity, knockIn] = [pointPayoff(claim.payoff, assets), discount(model, maturity), knocksIn(claim)];
  const logSpots = new Float64Array(assets);
  return {
    dimensions: loadings[0].length,
    outputs: 2,
    cost: 6 + 3 * assets,
    evaluate: (normals, out) => {
      const brownian = bridge(normals);
      for (let i = 0; i < assets; i++) logSpots[i] = centres[i] + vols[i] * brownian[assets + i];
      const amount = pay(logSpots);
      const ifTouched = knockIn ? amount : 0;
      const gainIfUntouched = (knockIn ? rebate : amount) - ifTouched;
      const end = distance(logSpots[watched]);
      const untouched = fine(end);
      out[0] = atMaturity * (ifTouched + untouched * gainIfUntouched);
      out[1] = atMaturity * (untouched - coarse(end)) * gainIfUntouched;
    },
  };
}
