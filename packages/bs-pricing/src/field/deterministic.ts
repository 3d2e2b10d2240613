import type { Points } from "../contract/event";
import { scheduleOf } from "../contract/schedule";
import { applyWatch, touches, watchBeyondBarriers } from "../contract/watch";
import { JUST_BEFORE, presentValueOfCash } from "../model/model";
import { unionOf } from "../numerics/step-function";
import { affine } from "../numerics/vectors";
import { type ContractInModel, type Feature, unlistedFeatures } from "./features";

/**
 * The best of n evenly spaced dates is within about (rT / n)² of the best of all dates. The Greeks cost n times the square
 * of the count of assets, so beyond `assets` there are fewer.
 */
const EXERCISE_DATES = { most: 4096, least: 256, assets: 12 };

const SUPPORTED: readonly Feature[] = [
  "early exercise",
  "American exercise",
  "continuous barriers",
  "continuous barriers on several assets",
  "continuous barriers that pay differently",
  "continuous knock-outs with American exercise",
  "a continuous barrier on a basket or a best-of",
  "continuous barriers in several states",
  "path dependence",
  "delayed payments",
  "local volatility",
  "vols that change with time",
  "a rate curve",
  "cash dividends",
  "escrowed dividends",
  "a quanto under local volatility",
];

/** Whether `deterministicValues` can value a contract along its forwards. */
export function canFollowForwards(priced: ContractInModel): boolean {
  return unlistedFeatures(priced, SUPPORTED).length === 0;
}

/** Whether every asset that the contract depends on follows its forward until maturity, so that it needs no field. */
export function isDeterministic(priced: ContractInModel): boolean {
  const { maturity, shape } = priced.contract;
  const still = maturity === 0 || priced.model.vols.every((vol, asset) => !shape.uses[asset] || vol.range()[1] === 0);
  return still && canFollowForwards(priced);
}

/** How many dates stand in for continuous time. */
export function dateCountOf({ model }: ContractInModel): number {
  const { most, least, assets } = EXERCISE_DATES;
  return Math.max(Math.round(most * Math.min(assets / model.spots.length, 1) ** 2), least);
}

/** Every state's continuation value when nothing is random: each spot follows its forward, and the events are exact. */
export function deterministicValues(priced: ContractInModel, points: Points): Float64Array[] {
  const { contract, model } = priced;
  const states = (): Float64Array[] => Array.from({ length: contract.states }, () => new Float64Array(points.count));
  const length = dateCountOf(priced);
  const dates = Array.from({ length }, (_, date) => (contract.maturity * date) / length);
  // A forward turns only where the rate changes or it drops, so that is where it may peak, or cross a barrier and come back.
  const exDates = model.spots.flatMap((_, asset) => model.cashDividends(asset).map(({ time }) => time));
  const turns = unionOf([model.rateKnots, exDates, exDates.map((time) => time - JUST_BEFORE)]);
  const [fine, watch] = [[...dates, ...turns], watchBeyondBarriers(contract)];
  const schedule = scheduleOf(contract, fine, watch ? fine : turns);
  const forwards = { count: points.count, spots: points.spots.map(() => new Float64Array(points.count)) };
  let [continuation, before] = [states(), states()];
  for (let date = schedule.length - 1; date >= 0; date--) {
    const [{ time, on }, earlier] = [schedule[date], schedule[date - 1]?.time ?? 0];
    forwards.spots.forEach((column, asset) => {
      const growth = model.growth(asset, 0, time);
      const paid = presentValueOfCash(model, asset, 0, time);
      for (let point = 0; point < points.count; point++)
        column[point] = Math.max(points.spots[asset][point] - paid, 0) * growth;
    });
    const [transition, discount] = [on([], model), model.discount(earlier, time)];
    before.forEach((values, state) => transition(forwards, continuation, state, values));
    if (watch) applyWatch(watch, forwards, before);
    for (const values of before) affine(values, discount, values, 0, points.count);
    if (contract.barriers.length > 0) knock(priced, forwards, [earlier, time], before);
    [continuation, before] = [before, continuation];
  }
  return continuation;
}

/** Replaces state 0 wherever the path to `forwards` met a barrier between two times, over which rates are constant. */
function knock(
  { contract, model }: ContractInModel,
  forwards: Points,
  [from, to]: readonly number[],
  values: Float64Array[],
): void {
  const [span, rate] = [to - from, model.rate(from, to)];
  for (let point = 0; point < forwards.count; point++) {
    let first = Infinity;
    for (const barrier of contract.barriers) {
      const forward = forwards.spots[barrier.asset][point];
      if (!touches(barrier, forward)) continue;
      const ago = Math.log(forward / barrier.level) / model.carry(barrier.asset, from, to);
      const wait = ago >= 0 && ago < span ? span - ago : 0;
      if (wait >= first) continue;
      first = wait;
      const { value } = barrier;
      values[0][point] = "state" in value ? values[value.state][point] : value.amount * Math.exp(-rate * wait);
    }
  }
}
