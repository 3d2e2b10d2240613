import type { Loadings } from "../numerics/factors";
import { ascending } from "../numerics/vectors";
import { discount, type Model } from "../problem/model";
import { pointPayoff } from "../problem/payoff";
import { knocksIn, safeSide, type Option, type Problem } from "../problem/problem";
import { isLocal } from "../problem/volatility";
import type { Barrier } from "../types";
import type { CountedIntegrand, Simulation } from "./multilevel";
import { pastLevels } from "./region";
import { stepRuleOf } from "./step-rule";
import { timeGrids } from "./time-grid";
import { Walker } from "./walker";
import { Watch } from "./watch";

/** An option with no early exercise, on the time steps of each level. The spots of `stepsFor` choose those steps. */
export function optionSimulation(
  problem: Problem<Option>,
  loadings: Loadings,
  stepsFor: Model = problem.model,
): Simulation {
  const { model, claim } = problem;
  const rule = stepRuleOf(stepsFor, claim.maturity);
  const testDates = ascending(claim.barriers.flatMap(({ monitoringTimes = [] }) => monitoringTimes));
  const tests = testDates.length === 0 && claim.barriers.length > 0 ? "continuous" : testDates;
  const gridAt = timeGrids(model, { dates: [0, claim.maturity], tests }, rule);
  return {
    exact: !model.vols.some(isLocal),
    shortfall: rule.shortfall,
    atLevel: (level) => payoffOn(new Walker(gridAt(level), loadings), problem),
  };
}

function payoffOn(walker: Walker, { model, claim }: Problem<Option>): CountedIntegrand {
  const { assets, grid, dimensions } = walker;
  const { rebate } = claim;
  const [last, knockIn, atMaturity] = [grid.spans.length, knocksIn(claim), discount(model, claim.maturity)];
  const pay = pointPayoff(claim.payoff, assets);
  const finalLogSpots = walker.logSpots.subarray(last * assets);
  const watches = watchesOf(walker, claim.barriers);
  const value = (): number => {
    const payoff = atMaturity * pay(finalLogSpots);
    // The search for a touch is the costly part, and matters only where something is paid.
    if (payoff === 0 && rebate === 0) return 0;
    if (!watches.some((watch) => watch.touchedBy(last))) return knockIn ? atMaturity * rebate : payoff;
    if (knockIn) return payoff;
    return rebate === 0 ? 0 : rebate * discount(model, Math.min(...watches.map((watch) => watch.firstTouch())));
  };
  return {
    dimensions,
    outputs: 1,
    cost: grid.steps.length,
    work: () => walker.work,
    evaluate: (normals, out) => {
      walker.begin(normals);
      walker.advanceTo(last);
      for (const watch of watches) watch.begin(false);
      out[0] = value();
    },
  };
}

/** Barriers that are tested at the same times share one search. */
function watchesOf(walker: Walker, barriers: readonly Barrier[]): Watch[] {
  const groups = new Map<string, Barrier[]>();
  for (const barrier of barriers) {
    const schedule = String(barrier.monitoringTimes);
    groups.set(schedule, [...(groups.get(schedule) ?? []), barrier]);
  }
  return [...groups.values()].map((group) => {
    const faces = group.map((each) => ({ asset: each.asset, side: safeSide(each), logLevel: Math.log(each.level) }));
    return new Watch(walker, pastLevels(faces, "any"), group[0].monitoringTimes ?? "continuous");
  });
}
