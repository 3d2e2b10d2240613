import { onePoint } from "../contract/points";
import { valueToday } from "../contract/today";
import { differentiate, type Solved } from "../engines/solve";
import type { ContractInModel } from "../field/features";
import { bumped, type Parameter } from "../model/model";
import { memoized, memoizeLast } from "../numerics/memoize";
import { stateSharesAt } from "../surface/greeks";
import { continuationValues } from "../surface/values";
import { BUMP_MARGIN, bumpOf } from "./bump";
import { comparedSlopes, type SensitivityEstimator } from "./estimator";
import { isBucketOf } from "./kinds";

/** The share of a usual bump that an adjoint is given. The second order is then 1e-4 of the first, and roundoff less. */
const SLIGHT = 0.005;

/**
 * All of some parameters' sensitivities from one adjoint of each run. What a run's adjoint cannot give, `otherwise` does.
 */
export function adjointEstimator(
  { contract, model: given }: ContractInModel,
  all: readonly Parameter[],
  otherwise: SensitivityEstimator,
): SensitivityEstimator {
  const model = given.withMargin(BUMP_MARGIN);
  // An adjoint is linear, so a parallel move is the sum of its buckets.
  const partsOf = (whole: Parameter): Parameter[] => {
    const buckets = all.filter((part) => isBucketOf(whole, part));
    return buckets.length > 0 ? buckets : [whole];
  };
  const moved = [...new Set(all.filter(({ kind }) => kind !== "correlation").flatMap(partsOf))];
  const bumps = moved.map((parameter) => SLIGHT * bumpOf(model, parameter, contract.maturity));
  const modelsOf = memoizeLast(() => moved.map((parameter, at) => bumped(model, parameter, bumps[at])));
  let report: (fraction: number) => void;

  const adjointOf = memoized((run: Solved): ((parameter: Parameter) => number | undefined) => {
    const [snapshot, spots] = [{ contract, model, fields: run.fields }, onePoint(model.spots)];
    const result = differentiate(run, model, {
      weights: stateSharesAt(snapshot, model.spots),
      models: modelsOf,
      onStep: report,
    });
    if (!result) return () => undefined;
    // What is decided today but paid later is discounted too.
    const continuation = continuationValues(snapshot, spots);
    const [price, ...prices] = [model, ...modelsOf()].map(
      (own) => valueToday({ contract, model: own }, spots, continuation)[0],
    );
    const slopes = result.changes.map((change, at) => (change + (prices[at] - price)) / bumps[at]);
    return (parameter) =>
      parameter.kind === "correlation"
        ? result.byCorrelation?.[parameter.pairs[0][0]][parameter.pairs[0][1]]
        : partsOf(parameter).reduce((sum, part) => sum + slopes[moved.indexOf(part)], 0);
  });

  return (run, parameters, onStep) => {
    report = onStep;
    const slopesOf = (own: Solved): number[] | undefined => {
      const slopes = parameters.map(adjointOf(own));
      return slopes.every((slope) => slope !== undefined) ? slopes : undefined;
    };
    if (!slopesOf(run)) return otherwise(run, parameters, onStep);
    return comparedSlopes(run, (own) => slopesOf(own) ?? otherwise(own, parameters, onStep).slopes);
  };
}
