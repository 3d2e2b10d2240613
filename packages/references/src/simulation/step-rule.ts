import { range } from "../numerics/vectors";
import { forwardExCash, type Model } from "../problem/model";
import { isLocal, smilesWithin, tableOf, typicalVols } from "../problem/volatility";
import { FEWEST_STEPS, MOST_STEPS, SLOPE_DEVIATIONS, VOL_CHANGE_PER_STEP } from "./settings";

/** How long the coarsest level's steps may be under vol tables. */
export interface StepRule {
  readonly longestStep: (from: number, to: number) => number;
  /** How many times shorter than that a step must be to follow the steepest table. Above 1 only if one is jagged. */
  readonly shortfall: number;
}

/** Steps are short where the skew is steep, as it is at short dates. */
export function stepRuleOf(model: Model, maturity: number): StepRule {
  const deviations = typicalVols(model, maturity).map((vol) => vol * Math.sqrt(maturity));
  const steepestIn = (from: number, to: number): number =>
    Math.max(
      ...model.vols.flatMap((vol, i) => {
        if (!isLocal(vol)) return 0;
        const reach = Math.exp(SLOPE_DEVIATIONS * deviations[i]);
        const ends = [model.spots[i], forwardExCash(model, i, maturity) || model.spots[i]];
        const [nodes, low, high] = [tableOf(vol)?.spots ?? [], Math.min(...ends) / reach, Math.max(...ends) * reach];
        return smilesWithin(vol, from, to).map((smile) => steepestSlope(smile, nodes, low, high));
      }),
    );
  const wanted = (from: number, to: number): number => (VOL_CHANGE_PER_STEP / steepestIn(from, to)) ** 2;
  const shortest = maturity / MOST_STEPS;
  const samples = range(FEWEST_STEPS).map((k) =>
    wanted((maturity * k) / FEWEST_STEPS, (maturity * (k + 1)) / FEWEST_STEPS),
  );
  return {
    longestStep: (from, to) => Math.min(maturity / FEWEST_STEPS, Math.max(shortest, wanted(from, to))),
    shortfall: shortest / Math.min(...samples),
  };
}

/** The largest change of the vol per unit of log-spot, between two spots. */
function steepestSlope(smile: (spot: number) => number, nodes: readonly number[], low: number, high: number): number {
  const spots = [low, ...nodes.filter((spot) => spot > low && spot < high), high];
  let steepest = 0;
  for (let k = 1; k < spots.length; k++)
    steepest = Math.max(
      steepest,
      Math.abs(smile(spots[k]) - smile(spots[k - 1])) / Math.log(spots[k] / spots[k - 1]) || 0,
    );
  return steepest;
}
