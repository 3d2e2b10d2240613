import { around, type Goal } from "../problem/goal";
import { blackScholesVols, discount, dividendDiscount, logDiscount, logDrifts, ratePillars } from "../problem/model";
import {
  exercisesEarly,
  isContinuous,
  isOption,
  knocksIn,
  maturityOf,
  safeSide,
  type Option,
  type Problem,
  type Vanilla,
} from "../problem/problem";
import { isKnocked, productAsset } from "../problem/reduce";
import { highestVol } from "../problem/volatility";
import type { Reference } from "../types";
import { barrierValue } from "./barrier";
import { exchangeValue } from "./black-scholes";
import { deterministicValue } from "./deterministic";
import { margrabe, ratioDeviation, stulz } from "./two-assets";

type Formula = readonly [price: number, method: string];

/** The price of a reduced problem by a formula, if one is known. */
export function byFormula(problem: Problem, goal: Goal): Reference | undefined {
  const formula = formulaFor(problem);
  if (!formula) return undefined;
  const [price, method] = formula;
  return around(price, 1e-12 * Math.max(problem.size, Math.abs(price)), method, goal);
}

function formulaFor(problem: Problem): Formula | undefined {
  const { model } = problem;
  if (maturityOf(problem.claim) === 0 || model.vols.every((vol) => highestVol(vol) === 0)) {
    return [deterministicValue(problem), "the forwards, as nothing is random"];
  }
  if (!isOption(problem)) return undefined;
  const { claim } = problem;
  if (isKnocked(problem) && !knocksIn(claim)) return [claim.rebate, "the rebate, as a barrier is touched"];
  const vols = blackScholesVols(model);
  if (!vols || exercisesEarly(claim) || claim.payoff.kind === "custom") return undefined;
  return onLognormal(problem, claim.payoff, vols) ?? onTwoAssets(problem, claim.payoff, vols);
}

/** An option on one asset or on a geometric basket, with at most one barrier. */
function onLognormal({ model, claim }: Problem<Option>, payoff: Vanilla, vols: readonly number[]): Formula | undefined {
  const { kind, sign, strike, weights } = payoff;
  const nonzero = weights.filter((weight) => weight !== 0);
  if (kind !== "geometric" && (kind !== "basket" || nonzero.length > 1)) return undefined;
  const level = productAsset(
    model,
    vols,
    kind === "geometric" ? weights : weights.map((weight) => Number(weight !== 0)),
  );
  const { maturity, barriers, rebate } = claim;
  const root = Math.sqrt(maturity);
  const share =
    (kind === "geometric" ? 1 : (nonzero[0] ?? 0)) * level.spot * dividendDiscount(level.dividend, maturity);
  const cash = strike * discount(model, maturity);
  const deviation = level.vol * root;
  if (barriers.length === 0) return [exchangeValue(sign, share, cash, deviation), "Black-Scholes formula"];

  const [barrier] = barriers;
  const { asset, knock } = barrier;
  if (barriers.length > 1 || !isContinuous(barrier) || vols[asset] === 0 || deviation === 0) return undefined;
  // The method of images needs a constant drift.
  if (ratePillars(model, maturity).length > 0) return undefined;
  const [side, flip] = [safeSide(barrier), Math.sign(share)];
  const price = barrierValue({
    sign: flip * sign,
    share: flip * share,
    cash: flip * cash,
    deviation,
    knock,
    rebate,
    interest: -logDiscount(model, maturity),
    distance: (side * Math.log(model.spots[asset] / barrier.level)) / (vols[asset] * root),
    drift: (side * logDrifts(model, vols, 0, maturity)[asset] * root) / vols[asset],
    rho: (side * level.covariances[asset]) / (vols[asset] * level.vol),
  });
  return [price, vols.length === 1 ? "Reiner-Rubinstein formula" : "Heynen-Kat formula"];
}

function onTwoAssets({ model, claim }: Problem<Option>, payoff: Vanilla, vols: readonly number[]): Formula | undefined {
  if (vols.length !== 2 || claim.barriers.length > 0) return undefined;
  const { kind, sign, strike, weights } = payoff;
  const { maturity } = claim;
  const pair = {
    values: weights.map((weight, i) => weight * model.spots[i] * dividendDiscount(model.dividends[i], maturity)),
    deviations: vols.map((vol) => vol * Math.sqrt(maturity)),
    rho: model.correlation[0][1],
  };
  if (kind === "basket") return strike === 0 ? [margrabe(sign, pair), "Margrabe formula"] : undefined;
  if (Math.min(...pair.values, ...pair.deviations, ratioDeviation(pair)) <= 0) return undefined;
  return [stulz(sign, kind === "max" ? 1 : -1, strike * discount(model, maturity), pair), "Stulz formula"];
}
