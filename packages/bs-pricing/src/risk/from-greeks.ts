import type { Points } from "../contract/event";
import { onePoint } from "../contract/points";
import type { Solved } from "../engines/solve";
import { type ContractInModel, type Feature, unlistedFeatures } from "../field/features";
import { constantVols, type Parameter } from "../model/model";
import { valuationAt } from "../surface/greeks";
import type { Snapshot } from "../surface/snapshot";
import { largestOf, type SensitivityEstimator } from "./estimator";

/** Those that leave a contract with a single event one discounted mean of a lognormal. */
const LOGNORMAL: readonly Feature[] = ["early exercise", "path dependence", "delayed payments", "a rate curve"];

/** Whether the deltas and gammas give every sensitivity. */
export function followsFromGreeks(priced: ContractInModel): boolean {
  return priced.contract.events.length === 1 && unlistedFeatures(priced, LOGNORMAL).length === 0;
}

/**
 * Each parameter's sensitivity at each point. With constant coefficients a change δL in the generator commutes with it,
 * so it changes the value by T·δL·V.
 */
export function slopesFromGreeks(snapshot: Snapshot, points: Points, parameters: readonly Parameter[]): Float64Array[] {
  const [{ contract, model }, { spots }] = [snapshot, points];
  const { price, greeks } = valuationAt(snapshot, points);
  const vols = constantVols(model) ?? [];
  const slopeOf = (parameter: Parameter, point: number): number => {
    const cashDelta = (i: number): number => spots[i][point] * greeks.delta[i][point];
    const cashGamma = (i: number, j: number): number => spots[i][point] * spots[j][point] * greeks.gamma[i][j][point];
    switch (parameter.kind) {
      case "rate":
        return vols.reduce((sum, _, i) => sum + cashDelta(i), -price[point]);
      case "dividend":
        return -cashDelta(parameter.asset);
      case "vol":
        return model.correlation[parameter.asset].reduce(
          (sum, rho, j) => sum + rho * vols[j] * cashGamma(parameter.asset, j),
          0,
        );
      case "correlation":
        return parameter.pairs.reduce((sum, [i, j]) => sum + vols[i] * vols[j] * cashGamma(i, j), 0);
    }
  };
  const [{ time, paymentTime = time }] = contract.events;
  return parameters.map((parameter) => {
    // The rate also discounts the wait for the payment.
    const lag = parameter.kind === "rate" ? paymentTime - time : 0;
    return price.map((value, point) => contract.maturity * slopeOf(parameter, point) - lag * value);
  });
}

export function greeksEstimator({ contract, model }: ContractInModel): SensitivityEstimator {
  return (run, parameters) => {
    const slopesOf = ({ fields }: Solved): number[] =>
      slopesFromGreeks({ contract, model, fields }, onePoint(model.spots), parameters).map(([slope]) => slope);
    const slopes = slopesOf(run);
    return { slopes, errorBy: (finer) => largestOf(slopesOf(finer).map((slope, at) => slope - slopes[at])) };
  };
}
