import { dot } from "../numerics/vectors";
import {
  constantVols,
  isOption,
  isWatchedAt,
  knocksIn,
  safeSide,
  type Model,
  type Option,
  type Problem,
} from "./problem";

/** The simplest problem with exactly the same price. */
export function reduced(problem: Problem): Problem {
  if (!isOption(problem)) return problem;
  return [afterKnockIn, withoutIdleAssets, asOneAsset, withoutIdleExercise].reduce(
    (simpler, step) => step(simpler),
    problem,
  );
}

/** Whether a barrier that is watched today is touched already. */
export function isKnocked({ model, claim }: Problem<Option>): boolean {
  return claim.barriers.some(
    (barrier) => isWatchedAt(barrier, 0) && safeSide(barrier) * (model.spots[barrier.asset] - barrier.level) <= 0,
  );
}

/** The spot, vol and yield of Π Sᵢ^powersᵢ, which is itself lognormal, and its covariance with each log-spot. */
export function productAsset(
  model: Model,
  vols: readonly number[],
  powers: readonly number[],
): { spot: number; vol: number; dividend: number; covariances: number[] } {
  const exposures = powers.map((power, i) => power * vols[i]);
  const covariances = model.correlation.map((row, i) => vols[i] * dot(row, exposures));
  const variance = Math.max(0, dot(powers, covariances));
  const drift = dot(powers, logDrifts(model, vols));
  const spot = Math.exp(dot(powers, model.spots.map(Math.log)));
  return { spot, vol: Math.sqrt(variance), dividend: model.rate - drift - variance / 2, covariances };
}

export function logDrifts({ rate, dividends }: Model, vols: readonly number[]): number[] {
  return vols.map((vol, i) => rate - dividends[i] - (vol * vol) / 2);
}

function afterKnockIn(problem: Problem<Option>): Problem<Option> {
  if (!knocksIn(problem.claim) || !isKnocked(problem)) return problem;
  return { ...problem, claim: { ...problem.claim, barriers: [], rebate: 0 } };
}

function withoutIdleAssets(problem: Problem<Option>): Problem<Option> {
  const { model, claim } = problem;
  const { payoff, barriers } = claim;
  if (payoff.kind !== "basket" && payoff.kind !== "geometric") return problem;
  const used = [...model.spots.keys()].filter(
    (i) => payoff.weights[i] !== 0 || barriers.some(({ asset }) => asset === i),
  );
  const kept = used.length > 0 ? used : [0];
  const pick = <Item>(items: readonly Item[]): Item[] => kept.map((i) => items[i]);
  return {
    ...problem,
    model: {
      rate: model.rate,
      spots: pick(model.spots),
      vols: pick(model.vols),
      dividends: pick(model.dividends),
      correlation: pick(model.correlation).map(pick),
    },
    claim: {
      ...claim,
      payoff: { ...payoff, weights: pick(payoff.weights) },
      barriers: barriers.map((barrier) => ({ ...barrier, asset: kept.indexOf(barrier.asset) })),
    },
  };
}

/** A geometric basket is one lognormal asset, and the least or greatest of one asset is that asset. */
function asOneAsset(problem: Problem<Option>): Problem<Option> {
  const { model, claim } = problem;
  const { payoff } = claim;
  if (model.spots.length === 1 && (payoff.kind === "min" || payoff.kind === "max")) {
    return { ...problem, claim: { ...claim, payoff: { ...payoff, kind: "basket" } } };
  }
  const vols = constantVols(model);
  if (payoff.kind !== "geometric" || !vols || claim.barriers.length > 0) return problem;
  const { spot, vol, dividend } = productAsset(model, vols, payoff.weights);
  return {
    ...problem,
    model: { rate: model.rate, spots: [spot], vols: [vol], dividends: [dividend], correlation: [[1]] },
    claim: { ...claim, payoff: { ...payoff, kind: "basket", weights: [1] } },
  };
}

/** A convex payoff whose discounted legs all drift upwards is never worth exercising early (Merton 1973). */
function withoutIdleExercise(problem: Problem<Option>): Problem<Option> {
  const { model, claim } = problem;
  const { payoff } = claim;
  if (payoff.kind === "custom" || claim.barriers.length > 0) return problem;
  const { kind, sign, strike, weights } = payoff;
  const convex = kind === "basket" || kind === (sign > 0 ? "max" : "min");
  const gains =
    sign * strike * model.rate >= 0 && weights.every((weight, i) => sign * weight * model.dividends[i] <= 0);
  return convex && gains ? { ...problem, claim: { ...claim, early: [] } } : problem;
}
