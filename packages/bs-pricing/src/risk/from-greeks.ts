import type { Points } from "../contract/event";
import { onePoint } from "../contract/points";
import type { Solved } from "../engines/solve";
import { type ContractInModel, type Feature, unlistedFeatures } from "../field/features";
import { bumped, type Model, pairsOf, type Parameter } from "../model/model";
import { memoizeLast } from "../numerics/memoize";
import { valuationAt } from "../surface/greeks";
import type { Snapshot } from "../surface/snapshot";
import { oneSided } from "./bump";
import { comparedSlopes, continuationOf, type SensitivityEstimator } from "./estimator";

/** Those that leave a contract with a single event one discounted mean of a lognormal. */
const LOGNORMAL: readonly Feature[] = [
  "early exercise",
  "path dependence",
  "delayed payments",
  "a rate curve",
  "vols that change with time",
];

/** The moments are quadratic in a vol and linear in a rate, so two steps up give their slopes exactly, even from zero. */
const MOMENT_STEP = 1e-4;

/** All that such a price depends on: the logarithms of its discount factor and forwards, and the total covariance. */
interface Moments {
  readonly discount: number;
  readonly forwards: readonly number[];
  readonly covariances: readonly (readonly [i: number, j: number, value: number])[];
}

/** Whether the deltas and gammas give every sensitivity. */
export function followsFromGreeks(priced: ContractInModel): boolean {
  return priced.contract.events.length === 1 && unlistedFeatures(priced, LOGNORMAL).length === 0;
}

/** Each parameter's sensitivity at each point: a log-forward acts through its delta, and a covariance through half its gamma. */
export function slopesFromGreeks(snapshot: Snapshot, points: Points, parameters: readonly Parameter[]): Float64Array[] {
  const [{ spots }, { price, greeks }] = [points, valuationAt(snapshot, points)];
  return momentSlopesOf(snapshot, parameters).map(({ discount, forwards, covariances }) =>
    price.map((value, point) => {
      let slope = discount * value;
      forwards.forEach((forward, i) => (slope += forward * spots[i][point] * greeks.delta[i][point]));
      for (const [i, j, covariance] of covariances)
        slope += 0.5 * covariance * spots[i][point] * spots[j][point] * greeks.gamma[i][j][point];
      return slope;
    }),
  );
}

export const greeksEstimator: SensitivityEstimator = (run, parameters) =>
  comparedSlopes(run, (own) => slopesAtSpots(own, parameters));

/** Exact if they follow from the Greeks. For any other contract they are no more than a guess. */
export function slopesAtSpots(run: Solved, parameters: readonly Parameter[]): number[] {
  return slopesFromGreeks(continuationOf(run), onePoint(run.problem.model.spots), parameters).map(([slope]) => slope);
}

/** The moments' derivatives in each parameter. */
function momentSlopesOf({ contract, model }: ContractInModel, parameters: readonly Parameter[]): Moments[] {
  const [{ maturity }, { time, paymentTime = time }] = [contract, contract.events[contract.events.length - 1]];
  const assets = [...model.spots.keys()];
  const volProducts = memoizeLast(() =>
    model.withParameter({ kind: "correlation", pairs: pairsOf(assets.length) }, 1).covariance(0, maturity),
  );
  return parameters.map((parameter): Moments => {
    if (parameter.kind === "correlation") {
      const covariances = parameter.pairs.map(([i, j]) => [i, j, 2 * maturity * volProducts()[i][j]] as const);
      return { discount: 0, forwards: [], covariances };
    }
    // A longer step in one pillar would take the next forward variance below zero.
    const leeway = parameter.kind === "vol" ? model.leeway(parameter.asset, parameter.pillar) : 0;
    const step = leeway > 0 ? Math.min(MOMENT_STEP, leeway / 8) : MOMENT_STEP;
    const models = [model, ...[1, 2].map((steps) => bumped(model, parameter, steps * step))];
    const slopeOf = (moment: (moved: Model, at: number) => number): number => {
      const [here, near, far] = models.map(moment);
      return oneSided(near - here, far - here) / step;
    };
    const own = parameter.kind === "vol" ? parameter.asset : -1;
    const rows = own < 0 ? [[]] : models.map((moved) => moved.covariance(0, maturity)[own]);
    return {
      discount: slopeOf((moved) => -moved.rate(0, paymentTime) * paymentTime),
      forwards: assets.map((asset) => slopeOf((moved) => moved.carry(asset, 0, maturity) * maturity)),
      covariances: rows[0].map((_, j) => [own, j, (j === own ? 1 : 2) * maturity * slopeOf((__, at) => rows[at][j])]),
    };
  });
}
