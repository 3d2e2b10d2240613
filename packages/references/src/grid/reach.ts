import { sum } from "../numerics/vectors";
import type { RateCurve } from "../problem/curve";
import { carryOf, ratePillars } from "../problem/model";
import type { Option, Problem } from "../problem/problem";
import { smilesWithin, withMarketDates } from "../problem/volatility";

/** How far an axis reaches, in deviations. The mass beyond is 1e-8. */
const DEVIATIONS = 5.7;
/** Below this share of today's spot a value is all but linear in the spot, so that the next node can be at zero. */
const NEAR_ZERO = 1e-4;

/** The log-spots, less today's, that an asset's own axis must cover. */
export function logRange(
  problem: Problem<Option>,
  asset: number,
): { lowest: number; highest: number; reachesZero: boolean } {
  const { model, claim } = problem;
  const spot = model.spots[asset];
  const [lowest, highest] = [-1, 1].map((side) => logReach(problem, asset, spot, side));
  const cash = sum(model.cash[asset].map(({ amount }) => amount));
  if (cash === 0) return { lowest, highest, reachesZero: false };
  // The drops may come after the fall, or before it, where a local vol is different.
  const late = spot * Math.exp(lowest) - cash;
  if (late > NEAR_ZERO * spot) {
    const early = Math.log(1 - cash / spot) + logReach(problem, asset, spot - cash, -1);
    return { lowest: Math.min(Math.log(late / spot), early), highest, reachesZero: false };
  }
  const levels = claim.barriers.filter((barrier) => barrier.asset === asset).map(({ level }) => level / spot);
  return { lowest: Math.min(lowest, Math.log(NEAR_ZERO * Math.min(1, ...levels))), highest, reachesZero: true };
}

/**
 * The least and the greatest distance that a drift covers from today until any time of the option's life, each over the
 * whole life. Under a curve they may come at a pillar.
 */
export function extremeDrifts(
  { model, claim: { maturity } }: Problem<Option>,
  average: RateCurve["average"],
): number[] {
  const drifts = [...ratePillars(model, maturity), maturity].map((time) => average(0, time) * (time / maturity));
  return [Math.min(0, ...drifts), Math.max(0, ...drifts)];
}

/** How far a log-spot gets from `start` in one direction, by its vols along the way and by its drift. */
function logReach(problem: Problem<Option>, asset: number, start: number, side: number): number {
  const { model, claim } = problem;
  const [dates, steps] = [withMarketDates(model, [0, claim.maturity]), 64];
  const stretches = dates.slice(1).map((to, k) => ({
    share: (to - dates[k]) / claim.maturity,
    smiles: smilesWithin(model.vols[asset], dates[k], to),
  }));
  const carry = Math.max(...extremeDrifts(problem, carryOf(model, asset).average).map((drift) => side * drift));
  let reach = 0;
  for (let step = 0; step < steps; step++) {
    const spot = start * Math.exp(side * reach);
    const variances = stretches.map(
      ({ share, smiles }) => share * Math.max(...smiles.map((smile) => smile(spot))) ** 2,
    );
    const vol = Math.max(1e-3, Math.sqrt(sum(variances)));
    const drift = carry + Math.abs(model.quantos[asset]) * vol + vol ** 2 / 2;
    reach += (DEVIATIONS * vol * Math.sqrt(claim.maturity) + drift * claim.maturity) / steps;
  }
  return side * reach;
}
