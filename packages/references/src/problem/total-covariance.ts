import { ascending, sum } from "../numerics/vectors";
import { blackScholesVols } from "./model";
import { exercisesEarly, type Option, type Problem } from "./problem";
import { withQuantosInYields } from "./read-market";
import { forwardVolAt, isLocal, plainVol, volTimes, type TermVol } from "./volatility";

/**
 * An option that sees only the spots at maturity, restated under the constant vols and correlations that give them the
 * same law. An escrow is empty by then, so it comes off today's spot. Any other problem is returned as it is.
 */
export function withTotalCovariance(problem: Problem<Option>): Problem<Option> {
  const { model, claim } = problem;
  const { maturity, barriers } = claim;
  const seesPath = !barriers.every(({ monitoringTimes }) => monitoringTimes?.every((time) => time === maturity));
  if (blackScholesVols(model) || exercisesEarly(claim) || seesPath) return problem;
  const vols = model.vols.map(plainVol);
  const escrows = model.vols.map((vol) => (isLocal(vol) && vol.kind === "escrowed" ? vol.escrow(0) : undefined));
  if (!vols.every((vol): vol is number | TermVol => !isLocal(vol))) return problem;
  if (model.cash.some((payments, i) => payments.length > 0 && escrows[i] === undefined)) return problem;

  const starts = ascending([0, ...vols.flatMap(volTimes)]);
  const shares = starts.map((start, k) => ((starts[k + 1] ?? maturity) - start) / maturity);
  const pieces = vols.map((vol) => starts.map((start) => forwardVolAt(vol, start)));
  const meanProduct = (i: number, j: number): number =>
    sum(shares.map((share, k) => share * pieces[i][k] * pieces[j][k]));
  const totals = vols.map((_, i) => Math.sqrt(meanProduct(i, i)));
  const overlap = (i: number, j: number): number => (i === j ? 1 : meanProduct(i, j) / (totals[i] * totals[j]) || 0);
  return {
    ...problem,
    model: {
      ...withQuantosInYields({ ...model, vols }),
      spots: model.spots.map((spot, i) => spot - (escrows[i] ?? 0)),
      vols: totals,
      cash: vols.map(() => []),
      correlation: model.correlation.map((row, i) => row.map((rho, j) => rho * Math.min(1, overlap(i, j)))),
    },
  };
}
