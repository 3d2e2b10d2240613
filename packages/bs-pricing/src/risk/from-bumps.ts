import { onePoint } from "../contract/points";
import type { Solved } from "../engines/solve";
import type { ContractInModel } from "../field/features";
import { discountsAlike, movesAlike } from "../model/compare";
import { bumped, type Model, type Parameter } from "../model/model";
import { memoized } from "../numerics/memoize";
import { dot } from "../numerics/vectors";
import { BUMP_MARGIN, bumpOf, repricer } from "./bump";
import { largestOf, type SensitivityEstimator } from "./estimator";

/**
 * Central differences on a frozen grid. A finer run checks them all with one more difference, which moves every parameter
 * at once and so must agree with their sum.
 */
export function bumpEstimator({ contract, model: given }: ContractInModel): SensitivityEstimator {
  const model = given.withMargin(BUMP_MARGIN);
  const horizon = Math.max(...contract.events.map(({ time, paymentTime = time }) => paymentTime));
  const isFelt = (other: Model): boolean =>
    !discountsAlike(model, other, horizon) ||
    model.spots.some((_, asset) => !movesAlike(model, other, asset, 0, contract.maturity));
  const matters = memoized(
    (parameter: Parameter): boolean =>
      assetsOf(parameter).every(
        (asset) => contract.shape.uses[asset] && (parameter.kind !== "correlation" || given.vols[asset].constant !== 0),
      ) &&
      // A pillar may lie beyond the contract's life.
      (!("pillar" in parameter) || isFelt(bumped(model, parameter, bumpOf(model, parameter, contract.maturity)))),
  );
  const change = (run: Solved, moved: readonly Parameter[], amounts: readonly number[]): number => {
    const pricesIn = repricer(run, onePoint(model.spots));
    const [[up], [down]] = [1, -1].map((sign) =>
      pricesIn(moved.reduce((sofar, parameter, at) => bumped(sofar, parameter, sign * amounts[at]), model)),
    );
    return (up - down) / 2;
  };
  return (run, parameters, onStep) => {
    const live = parameters.filter(matters);
    const bumps = live.map((parameter) => bumpOf(model, parameter, contract.maturity));
    const slopes = live.map((parameter, at) => {
      onStep(at / live.length);
      return change(run, [parameter], [bumps[at]]) / bumps[at];
    });
    // The largest slope leads, which shows an error that scales them all. The others, by turns, show their noise.
    const leader = slopes.map(Math.abs).indexOf(largestOf(slopes));
    const shares = slopes.map((slope, at) =>
      at === leader ? 1 : ((slope < 0 ? -1 : 1) * (-1) ** at) / Math.sqrt(live.length),
    );
    const joint = bumps.map((bump, at) => 0.7 * bump * shares[at]);
    const length = Math.sqrt(joint.reduce((sum, amount) => sum + amount * amount, 0));
    return {
      slopes: parameters.map((parameter) => slopes[live.indexOf(parameter)] ?? 0),
      checkBy: (finer) => ({
        error: live.length === 0 ? 0 : Math.abs(change(finer, live, joint) - dot(slopes, joint)) / length,
      }),
    };
  };
}

/** The assets whose motion a parameter bears on alone; none for the rate. */
function assetsOf(parameter: Parameter): number[] {
  return parameter.kind === "rate" ? [] : parameter.kind === "correlation" ? parameter.pairs.flat() : [parameter.asset];
}
