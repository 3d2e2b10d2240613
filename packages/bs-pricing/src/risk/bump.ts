import type { Points } from "../contract/event";
import { rerunnerOf, type Solved } from "../engines/solve";
import { smallestEigenvalue } from "../market/correlation";
import type { Model, Parameter } from "../model/model";
import { pricesAt } from "../surface/values";

/** No vol, and no eigenvalue of the correlation matrix, is below this in a model that is bumped: on its limits, a bump is no model at all. */
export const BUMP_MARGIN = 5e-4;

/** The prices at some points in a slightly other model, from a run whose grid, dates and ranks stay as they were. */
export function repricer(solved: Solved, points: Points): (model: Model) => Float64Array {
  const [{ contract }, rerun] = [solved.problem, rerunnerOf(solved)];
  return (model) => pricesAt({ contract, model, fields: rerun(model) }, points).price;
}

/**
 * How far to move a parameter, up or down: enough to carry an exercise boundary across many nodes, and little enough
 * for the model to stay valid and near the one that the grid was made for.
 */
export function bumpOf(model: Model, parameter: Parameter, maturity: number): number {
  if (parameter.kind === "vol") {
    const leeway = model.leeway(parameter.asset, parameter.pillar);
    return Math.min(leeway / 4, Math.max(leeway / 40, 2e-3));
  }
  if (parameter.kind === "correlation") {
    // Moving every pair at once can lower an eigenvalue once for each other asset.
    const leverage = Math.min(parameter.pairs.length, model.spots.length - 1);
    return Math.min(2e-2, smallestEigenvalue(model.correlation) / (8 * leverage));
  }
  // The rate moves the forwards by a hundredth of a typical deviation. One yield of many must move further to match it.
  const typical =
    model.vols.reduce((sum, _, asset) => sum + model.parameter({ kind: "vol", asset }), 0) / model.vols.length;
  const reach = parameter.kind === "dividend" ? Math.min(model.spots.length, 5) : 1;
  return reach * Math.min(Math.max((0.01 * typical) / Math.sqrt(maturity), 1e-4), 2e-3);
}
