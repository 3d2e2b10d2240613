import type { Contract } from "../contract/contract";
import type { Solution } from "../engines/engine";
import type { Market } from "../market/market";
import { onePoint } from "../contract/points";
import { bumpOf, repricer, withRoomToBump } from "./bump";
import { assetsOf, shifted, type Factor } from "./factors";
import { largestOf, type SensitivityEstimator } from "./estimator";

/**
 * Central differences on a frozen grid. A finer run checks them all with one more difference, which moves every factor
 * at once and so must agree with their sum.
 */
export function bumpEstimator(contract: Contract, given: Market): SensitivityEstimator {
  const market = withRoomToBump(given);
  const matters = (factor: Factor): boolean =>
    assetsOf(factor).every(
      (asset) => contract.shape.uses[asset] && (factor.kind !== "correlation" || given.vols[asset] !== 0),
    );
  const change = (run: Solution, moved: readonly Factor[], amounts: readonly number[]): number => {
    const pricesIn = repricer(contract, run, onePoint(market.spots));
    const [[up], [down]] = [1, -1].map((sign) =>
      pricesIn(moved.reduce((sofar, factor, at) => shifted(sofar, factor, sign * amounts[at]), market)),
    );
    return (up - down) / 2;
  };
  return (run, factors, onStep) => {
    const live = factors.filter(matters);
    const bumps = live.map((factor) => bumpOf(market, factor, contract.maturity));
    const slopes = live.map((factor, at) => {
      onStep(at / live.length);
      return change(run, [factor], [bumps[at]]) / bumps[at];
    });
    // The largest slope leads, which shows an error that scales them all. The others, by turns, show their noise.
    const leader = slopes.map(Math.abs).indexOf(largestOf(slopes));
    const shares = slopes.map((slope, at) =>
      at === leader ? 1 : ((slope < 0 ? -1 : 1) * (-1) ** at) / Math.sqrt(live.length),
    );
    const joint = bumps.map((bump, at) => 0.7 * bump * shares[at]);
    const length = Math.sqrt(joint.reduce((sum, amount) => sum + amount * amount, 0));
    return {
      slopes: factors.map((factor) => slopes[live.indexOf(factor)] ?? 0),
      errorBy: (finer) =>
        live.length === 0
          ? 0
          : Math.abs(slopes.reduce((rest, slope, at) => rest - slope * joint[at], change(finer, live, joint))) / length,
    };
  };
}
