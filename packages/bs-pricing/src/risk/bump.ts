import type { Points } from "../contract/event";
import { rerunnerOf, type Solved } from "../engines/solve";
import type { ContractInModel } from "../field/features";
import { smallestEigenvalue } from "../market/correlation";
import type { Model, Parameter } from "../model/model";
import { memoizeLast } from "../numerics/memoize";
import { pricesAt } from "../surface/values";

/** What `Model.withMargin` is given before a model is bumped: on its limits, a bump is no model at all. */
export const BUMP_MARGIN = 5e-4;

/**
 * A vol moves by `share` of its leeway. That would drown in a grid's noise if it were under `usual`, or for a faint vol
 * under `ofLargest` of the largest vol; so it may rise toward those, up to `most` of the leeway.
 */
const VOL_BUMP = { share: 1 / 40, usual: 2e-3, ofLargest: 1 / 20, most: 1 / 4 };
/** A correlation moves by this share of the way to a singular matrix. */
const CORRELATION_BUMP = { share: 1 / 8, most: 2e-2 };
/**
 * A rate or a yield moves the forwards by a share of a deviation. Early exercise begins as they leave zero, so with that
 * right they move by no more than a share of their own size. A vol, rate or yield under `least` counts as zero.
 */
const RATE_BUMP = { ofDeviation: 0.01, ofCarry: 1 / 8, least: 1e-6, most: 2e-3 };

const smallestEigenvalueOf = memoizeLast(smallestEigenvalue);

/** The prices at some points in a slightly other model, from a run whose grid, dates and ranks stay as they were. */
export function repricer(solved: Solved, points: Points): (model: Model) => Float64Array {
  const [{ contract, settings }, rerun] = [solved.problem, rerunnerOf(solved)];
  return (model) => pricesAt({ contract, model, fields: rerun(model), tolerance: settings.tolerance }, points).price;
}

/**
 * How far to move a parameter, up or down: enough to carry an exercise boundary across many nodes, and little enough
 * for the model to stay valid and near the one that the grid was made for.
 */
export function bumpOf(model: Model, parameter: Parameter, maturity: number): number {
  if (parameter.kind === "correlation") {
    // Moving every pair at once can lower an eigenvalue once for each other asset.
    const leverage = Math.min(parameter.pairs.length, model.spots.length - 1);
    return Math.min(
      CORRELATION_BUMP.most,
      (CORRELATION_BUMP.share * smallestEigenvalueOf(model.correlation)) / leverage,
    );
  }
  const vols = model.vols.map((vol, asset) => Math.sqrt(vol.meanVariance(0, maturity)(model.spots[asset])));
  if (parameter.kind === "vol") {
    const leeway = model.leeway(parameter.asset, parameter.pillar);
    const wanted = Math.min(VOL_BUMP.usual, VOL_BUMP.ofLargest * Math.max(...vols));
    return Math.min(VOL_BUMP.most * leeway, Math.max(VOL_BUMP.share * leeway, wanted));
  }
  const typical = vols.reduce((sum, vol) => sum + vol) / vols.length;
  // One yield of many must move further to match the rate.
  const reach = parameter.kind === "dividend" ? Math.min(model.spots.length, 5) : 1;
  return (
    reach * Math.min((RATE_BUMP.ofDeviation * Math.max(typical, RATE_BUMP.least)) / Math.sqrt(maturity), RATE_BUMP.most)
  );
}

/** The same for a contract, whose right to exercise may call for less. */
export function bumpIn(priced: ContractInModel, parameter: Parameter): number {
  const bump = bumpOf(priced.model, parameter, priced.contract.maturity);
  return isAtOnset(priced, parameter) ? bump : Math.min(bump, RATE_BUMP.ofCarry * carryOf(priced, parameter));
}

/** Whether waiting costs nothing as things stand, so that a move one way would bring on early exercise. */
export function isAtOnset(priced: ContractInModel, parameter: Parameter): boolean {
  return carryOf(priced, parameter) < RATE_BUMP.least;
}

/** How far a rate or a yield is from where both are zero. Infinite where that is of no account. */
function carryOf({ contract, model }: ContractInModel, parameter: Parameter): number {
  if (!contract.exercise || parameter.kind === "vol" || parameter.kind === "correlation") return Infinity;
  const assets =
    parameter.kind === "dividend"
      ? [parameter.asset]
      : [...model.spots.keys()].filter((asset) => contract.shape.uses[asset]);
  const yields = assets.map((asset) => Math.abs(model.dividendYield(asset, 0, contract.maturity)));
  return Math.max(Math.abs(model.rate(0, contract.maturity)), Math.min(...yields));
}

/** The first-order part of the change over a step, from the changes over that step and over twice that. */
export function oneSided(near: number, far: number): number {
  return (4 * near - far) / 2;
}
