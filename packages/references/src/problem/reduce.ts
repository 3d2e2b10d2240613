import { ascending, dot } from "../numerics/vectors";
import { countUpTo, forwardRatesUntil, piecewiseCurve, type RateCurve } from "./curve";
import { blackScholesVols, logDrifts, paysCash, ratePillars, withSharedPillars, type Model } from "./model";
import { isOption, isWatchedAt, knocksIn, safeSide, type Option, type Problem } from "./problem";
import { withTotalCovariance } from "./total-covariance";
import { forwardVolAt, isLocal, volTimes, type TermVol } from "./volatility";

/** The simplest problem with exactly the same price. */
export function reduced(problem: Problem): Problem {
  if (!isOption(problem)) return problem;
  return [
    afterKnockIn,
    withoutIdleAssets,
    asOneAsset,
    withWatchedAssetsOnly,
    withoutIdleExercise,
    withTotalCovariance,
  ].reduce((simpler, step) => step(simpler), problem);
}

/** Whether a barrier that is watched today is touched already. */
export function isKnocked({ model, claim }: Problem<Option>): boolean {
  return claim.barriers.some(
    (barrier) => isWatchedAt(barrier, 0) && safeSide(barrier) * (model.spots[barrier.asset] - barrier.level) <= 0,
  );
}

/**
 * The spot, vol and yield of Π Sᵢ^powersᵢ, which is itself lognormal, and its covariance with each log-spot. Unless the
 * powers add up to one, the yield moves with the forward rate.
 */
export function productAsset(
  model: Model,
  vols: readonly number[],
  powers: readonly number[],
): { spot: number; vol: number; dividend: RateCurve; covariances: number[] } {
  const exposures = powers.map((power, i) => power * vols[i]);
  const covariances = model.correlation.map((row, i) => vols[i] * dot(row, exposures));
  const variance = Math.max(0, dot(powers, covariances));
  const { pillars, average } = model.rate;
  const yields = [0, ...pillars].map(
    (time) => average(time, time) - dot(powers, logDrifts(model, vols, time, time)) - variance / 2,
  );
  const spot = Math.exp(dot(powers, model.spots.map(Math.log)));
  return { spot, vol: Math.sqrt(variance), dividend: piecewiseCurve(pillars, yields), covariances };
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
      cash: pick(model.cash),
      quantos: pick(model.quantos),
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
  const { vols } = model;
  if (payoff.kind !== "geometric" || claim.barriers.length > 0) return problem;
  if (!vols.every((vol): vol is number | TermVol => !isLocal(vol)) || paysCash(model)) return problem;
  return {
    ...problem,
    model: productModel(model, vols, payoff.weights),
    claim: { ...claim, payoff: { ...payoff, kind: "basket", weights: [1] } },
  };
}

/** Π Sᵢ^powersᵢ as a market of its own. Between the pillars of term structures it is a `productAsset`. */
function productModel(model: Model, vols: readonly (number | TermVol)[], powers: readonly number[]): Model {
  const volPillars = ascending(vols.flatMap(volTimes));
  const pieces = [0, ...volPillars].map((time) =>
    productAsset(
      model,
      vols.map((vol) => forwardVolAt(vol, time)),
      powers,
    ),
  );
  const pillars = ascending([...volPillars, ...model.rate.pillars]);
  const yields = [0, ...pillars].map((time) => pieces[countUpTo(volPillars, time)].dividend.average(time, time));
  const forwardVols = piecewiseCurve(
    volPillars,
    pieces.map(({ vol }) => vol),
  );
  return withSharedPillars({
    rate: model.rate,
    spots: [pieces[0].spot],
    vols: [volPillars.length === 0 ? pieces[0].vol : { kind: "term", forwardVols }],
    dividends: [piecewiseCurve(pillars, yields)],
    cash: [[]],
    quantos: [0],
    correlation: [[1]],
  });
}

/**
 * With barriers, a geometric basket is one asset beside those that they watch. Under a curve, where the barrier formula
 * fails, that brings any number of assets within reach of a grid.
 */
function withWatchedAssetsOnly(problem: Problem<Option>): Problem<Option> {
  const { model, claim } = problem;
  const { payoff, barriers } = claim;
  const vols = blackScholesVols(model);
  const watched = ascending(barriers.map(({ asset }) => asset));
  if (payoff.kind !== "geometric" || !vols || vols.length <= watched.length + 1) return problem;
  if (ratePillars(model, claim.maturity).length === 0) return problem;
  const basket = productAsset(model, vols, payoff.weights);
  const links = watched.map((i) => (basket.vol * vols[i] > 0 ? basket.covariances[i] / (basket.vol * vols[i]) : 0));
  return {
    ...problem,
    model: {
      rate: model.rate,
      spots: [basket.spot, ...watched.map((i) => model.spots[i])],
      vols: [basket.vol, ...watched.map((i) => vols[i])],
      dividends: [basket.dividend, ...watched.map((i) => model.dividends[i])],
      cash: [[], ...watched.map(() => [])],
      quantos: [0, ...watched.map(() => 0)],
      correlation: [
        [1, ...links],
        ...watched.map((i, k) => [links[k], ...watched.map((j) => model.correlation[i][j])]),
      ],
    },
    claim: {
      ...claim,
      payoff: { ...payoff, kind: "basket", weights: [1, ...watched.map(() => 0)] },
      barriers: barriers.map((barrier) => ({ ...barrier, asset: 1 + watched.indexOf(barrier.asset) })),
    },
  };
}

/** A convex payoff whose discounted legs all drift upwards is never worth exercising early (Merton 1973). */
function withoutIdleExercise(problem: Problem<Option>): Problem<Option> {
  const { model, claim } = problem;
  const { payoff } = claim;
  if (payoff.kind === "custom" || claim.barriers.length > 0) return problem;
  const { kind, sign, strike, weights } = payoff;
  const convex = kind === "basket" || kind === (sign > 0 ? "max" : "min");
  const always = (curve: RateCurve, side: number): boolean =>
    forwardRatesUntil(curve, claim.maturity).every((rate) => side * rate >= 0);
  // Cash dividends pull a spot down as a yield does, and so does a quanto's drift of that sign.
  const driftsTo = (asset: number, side: number): boolean =>
    always(model.dividends[asset], -side) && side * model.quantos[asset] <= 0 && side * model.cash[asset].length <= 0;
  const gains = always(model.rate, sign * strike) && weights.every((weight, i) => driftsTo(i, sign * weight));
  return convex && gains ? { ...problem, claim: { ...claim, early: [] } } : problem;
}
