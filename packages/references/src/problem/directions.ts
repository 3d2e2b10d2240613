import { factorize, type Loadings } from "../numerics/factors";
import { dot, range } from "../numerics/vectors";
import { dividendDiscount } from "./model";
import { growthOf } from "./payoff";
import { maturityOf, type Problem } from "./problem";
import { typicalVols } from "./volatility";

/** Factors whose first moves the contract's level the most, or all assets alike if there is no one such level. */
export function payoffFactors(problem: Problem): Loadings {
  const { model, claim } = problem;
  if (claim.payoff === "autocallable" || (claim.payoff.kind !== "basket" && claim.payoff.kind !== "geometric")) {
    return commonFactors(problem);
  }
  const { kind, weights } = claim.payoff;
  const vols = typicalVols(model, claim.maturity);
  const exposures = weights.map(
    (weight, i) =>
      weight *
      vols[i] *
      (kind === "basket" ? model.spots[i] * dividendDiscount(model.dividends[i], claim.maturity) : 1),
  );
  const largest = Math.max(...exposures.map(Math.abs)) || 1;
  const importance = exposures.map((exposure, i) => (vols[i] > 0 ? Math.abs(exposure) / largest || 1 : 0));
  return factorize(model.correlation, exposures, importance);
}

/** Factors whose first is the sum of all the assets' Brownian motions. */
export function commonFactors({ model, claim }: Problem): Loadings {
  const vols = typicalVols(model, maturityOf(claim));
  return factorize(model.correlation, vols.map(Math.sign), vols);
}

/** For each way in which the payoff grows: its log's slope in each factor's standardized end. */
export function growthSlopes({ model, claim }: Problem, loadings: Loadings): number[][] {
  if (claim.payoff === "autocallable") return [];
  const deviations = typicalVols(model, claim.maturity).map((vol) => vol * Math.sqrt(claim.maturity));
  const columns = range(loadings[0].length).map((f) => loadings.map((row, i) => row[f] * deviations[i]));
  return growthOf(claim.payoff, deviations.length).map((powers) => columns.map((column) => dot(powers, column)));
}
