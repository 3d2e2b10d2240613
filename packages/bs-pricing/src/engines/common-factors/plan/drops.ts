import { isAmerican } from "../../../contract/contract";
import { JUST_BEFORE, presentValueOfCash } from "../../../model/model";
import { unionOf } from "../../../numerics/step-function";
import { SAME_DATE } from "../../../time/time";
import type { Task } from "../task/task";
import { DIVIDENDS } from "../tuning";
import type { Window } from "./fixings";

/**
 * The ex-dates that get a step of their own, in which the spots do nothing but drop. A holder may exercise just before
 * one, and a barrier sees the spot on both sides of it. Any other dividend is part of a step's move, unless it is large.
 */
export function dropTimesOf(task: Task, windows: readonly Window[]): number[] {
  const { model, assets, contract, outline } = task;
  const isBridged = (time: number): boolean =>
    "barriers" in (outline.watch?.trigger ?? {}) &&
    windows.some(({ from, to }) => time > from + SAME_DATE && time <= to + SAME_DATE);
  return unionOf(
    assets.map((asset, axis) => {
      return model.cashDividends(asset, 0, contract.maturity).flatMap(({ time, amount }) => {
        const left = Math.exp(task.ranges[axis][0]) - presentValueOfCash(model, asset, 0, time - JUST_BEFORE);
        const isLarge = model.escrow(asset, 0) === 0 && amount > DIVIDENDS.large * left * model.growth(asset, 0, time);
        return isLarge || isAmerican(contract) || isBridged(time) ? [time] : [];
      });
    }),
  );
}
