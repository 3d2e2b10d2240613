import { onePoint } from "../contract/points";
import { valueToday } from "../contract/today";
import type { Deadline } from "../engines/refinement/deadline";
import { differentiate, type Solved } from "../engines/solve";
import { continuationValues } from "../field/continuation";
import type { ContractInModel } from "../field/features";
import { bumped, type Model, type Parameter } from "../model/model";
import { memoized } from "../numerics/memoize";
import { stateSharesAt } from "../surface/greeks";
import { BUMP_MARGIN, bumpOf } from "./bump";
import { comparedSlopes, type SensitivityEstimator, type Slopes } from "./estimator";
import { isBucketOf } from "./kinds";

/** The share of a usual bump that an adjoint is given. The second order is then 1e-4 of the first, and roundoff less. */
const SLIGHT = 0.005;

/** The sensitivity to a parameter, if it is known. */
type Slope = (parameter: Parameter) => number | undefined;

/** All pending sensitivities from one adjoint of each run. What a run's adjoint cannot give, `otherwise` does. */
export function adjointEstimator(
  { contract, model: given }: ContractInModel,
  otherwise: SensitivityEstimator,
  deadline: Deadline,
): SensitivityEstimator {
  const [model, spots] = [given.withMargin(BUMP_MARGIN), onePoint(given.spots)];
  const bumpFor = (parameter: Parameter): number => SLIGHT * bumpOf(model, parameter, contract.maturity);
  const movedBy = memoized((parameter: Parameter) => {
    deadline.check();
    return bumped(model, parameter, bumpFor(parameter));
  });

  function adjointOf(run: Solved, pending: readonly Parameter[], onStep: (fraction: number) => void): Slope {
    // An adjoint is linear, so a parallel move is the sum of its buckets.
    const partsOf = (whole: Parameter): Parameter[] => {
      const buckets = pending.filter((part) => isBucketOf(whole, part));
      return buckets.length > 0 ? buckets : [whole];
    };
    const moved = [...new Set(pending.filter(({ kind }) => kind !== "correlation").flatMap(partsOf))];
    const snapshot = { contract, model, fields: run.fields };
    const result = differentiate(run, model, {
      weights: stateSharesAt(snapshot, model.spots),
      models: () => moved.map(movedBy),
      correlations: pending.some(({ kind }) => kind === "correlation"),
      onStep(fraction) {
        deadline.check();
        onStep(fraction);
      },
    });
    if (!result) return () => undefined;
    // What is decided today but paid later is discounted too.
    const continuation = continuationValues(snapshot, spots).states;
    const priceIn = (own: Model): number => valueToday({ contract, model: own }, spots, continuation)[0];
    const slopeOf = (part: Parameter): number =>
      (result.changes[moved.indexOf(part)] + (priceIn(movedBy(part)) - priceIn(model))) / bumpFor(part);
    return (parameter) =>
      parameter.kind === "correlation"
        ? result.byCorrelation?.[parameter.pairs[0][0]][parameter.pairs[0][1]]
        : partsOf(parameter).reduce((sum, part) => sum + slopeOf(part), 0);
  }

  const adjoints = new Map<Solved, Slope>();
  return (run, parameters, onStep, pending) => {
    const slopesOf = (own: Solved): number[] | undefined => {
      const slope = adjoints.get(own) ?? adjointOf(own, pending, onStep);
      adjoints.set(own, slope);
      const slopes = parameters.map(slope);
      return slopes.every((each) => each !== undefined) ? slopes : undefined;
    };
    const reruns = (own: Solved): Slopes => otherwise(own, parameters, onStep, pending);
    return slopesOf(run) ? comparedSlopes(run, (own) => slopesOf(own) ?? reruns(own).slopes) : reruns(run);
  };
}
