import { unionOf } from "../../../numerics/step-function";
import { volJumpsIn } from "../asset/span";
import type { Task } from "../task/task";
import { VOL_JUMPS } from "../tuning";

/**
 * The times within a step at which it must be cut. A step takes each asset's vol as even in time, and so overstates the
 * covariance of two whose vols jump apart, as at one's earnings. Halving the step hardly shows that.
 */
export function volJumpCutter(task: Task, level: number): (from: number, to: number) => number[] {
  const { model, assets, contract, tolerance } = task;
  const volsAt = (time: number): number[] => assets.map((asset) => model.vols[asset].at(time, model.spots[asset]));
  const jumpsOf = (asset: number): number[] =>
    volJumpsIn({ model, asset, from: 0, to: contract.maturity }, [model.spots[asset]]);
  const jumps = assets.length > 1 ? unionOf(assets.map(jumpsOf)) : [];
  if (jumps.length === 0) return () => [];
  const total = model.covariance(0, contract.maturity);
  const deviations = assets.map((asset) => Math.sqrt(total[asset][asset] * contract.maturity));

  /** The most by which a step overstates the correlation of any two assets over the contract's life, for a true one of 1. */
  const excessOver = (ends: readonly number[]): number => {
    task.checkTime();
    const pieces = ends
      .slice(1)
      .map((end, k) =>
        volsAt((ends[k] + end) / 2).map((vol, axis) => (vol * Math.sqrt(end - ends[k])) / deviations[axis]),
      );
    const product = (i: number, j: number): number => pieces.reduce((sum, own) => sum + own[i] * own[j], 0);
    const sizes = assets.map((_, i) => Math.sqrt(product(i, i)));
    return sizes.reduce(
      (most, size, i) => Math.max(most, ...sizes.slice(0, i).map((other, j) => size * other - product(i, j))),
      0,
    );
  };
  // Where little variance lies across a kink, as for a spread of close assets, a correlation counts for more.
  const allowed = (VOL_JUMPS.ofTolerance * tolerance * Math.min(task.thinness ** 2, 1)) / VOL_JUMPS.perLevel ** level;
  const cutsAmong = (ends: readonly number[]): number[] => {
    if (ends.length <= 2 || excessOver(ends) <= allowed) return [];
    const left = ends.slice(1, -1).map((_, k) => excessOver(ends.slice(0, k + 2)) + excessOver(ends.slice(k + 1)));
    const best = 1 + left.indexOf(Math.min(...left));
    return [...cutsAmong(ends.slice(0, best + 1)), ends[best], ...cutsAmong(ends.slice(best))];
  };
  return (from, to) =>
    cutsAmong([from, ...jumps.filter((time) => time > from + VOL_JUMPS.instant && time < to - VOL_JUMPS.instant), to]);
}
