import { ascending, sum } from "../numerics/vectors";
import { blackScholesVols, type Model } from "./model";
import { exercisesEarly, type Option, type Problem } from "./problem";
import { withQuantosInYields } from "./read-market";
import { escrowOf, forwardVolAt, isLocal, plainVol, volTimes, type TermVol } from "./volatility";

export interface LognormalModel extends Model {
  readonly vols: readonly (number | TermVol)[];
}

/** The model of the spots less their escrows. `undefined` unless those are lognormal. */
export function lognormalPart(model: Model): LognormalModel | undefined {
  const vols = model.vols.map(plainVol);
  if (!vols.every((vol): vol is number | TermVol => !isLocal(vol))) return undefined;
  if (model.cash.some((payments, i) => payments.length > 0 && !escrowOf(model.vols[i]))) return undefined;
  const spots = model.spots.map((spot, i) => spot - (escrowOf(model.vols[i])?.(0) ?? 0));
  return { ...withQuantosInYields({ ...model, vols }), spots, vols, cash: vols.map(() => []) };
}

/** The constant vols and correlations that give the same covariance at maturity. */
export function meanCovariance(
  { vols, correlation }: LognormalModel,
  maturity: number,
): { vols: number[]; correlation: number[][] } {
  const starts = ascending([0, ...vols.flatMap(volTimes)]);
  const shares = starts.map((start, k) => ((starts[k + 1] ?? maturity) - start) / maturity);
  const pieces = vols.map((vol) => starts.map((start) => forwardVolAt(vol, start)));
  const meanProduct = (i: number, j: number): number =>
    sum(shares.map((share, k) => share * pieces[i][k] * pieces[j][k]));
  const means = vols.map((_, i) => Math.sqrt(meanProduct(i, i)));
  const overlap = (i: number, j: number): number => (i === j ? 1 : meanProduct(i, j) / (means[i] * means[j]) || 0);
  return {
    vols: means,
    correlation: correlation.map((row, i) => row.map((rho, j) => rho * Math.min(1, overlap(i, j)))),
  };
}

/**
 * An option that sees only the spots at maturity, when every escrow is empty, restated under the constant vols that give
 * them the same law. Any other problem is returned as it is.
 */
export function withTotalCovariance(problem: Problem<Option>): Problem<Option> {
  const { model, claim } = problem;
  const { maturity, barriers } = claim;
  const seesPath = !barriers.every(({ monitoringTimes }) => monitoringTimes?.every((time) => time === maturity));
  const lognormal = blackScholesVols(model) || exercisesEarly(claim) || seesPath ? undefined : lognormalPart(model);
  return lognormal ? { ...problem, model: { ...lognormal, ...meanCovariance(lognormal, maturity) } } : problem;
}
