import type { ContractInModel } from "../field/features";
import { rateIntervals } from "../model/model";
import { unionOf } from "../numerics/step-function";

/**
 * A change in the rate or a yield below `least` moves the exercise boundary so little that it may fall inside a step.
 * Each one kept costs an interval of dates at every level, so a jagged curve gets only its `usualCount` largest, unless
 * more are `large`, as where a yield stands for dividends.
 */
const RATE_JUMP = { least: 5e-3, usualCount: 4, large: 5e-2, mostCount: 24 };
/**
 * A change in variance counts from `least` times its mean over the life. It must show over a `day`, and over a share of
 * the life that is `perTolerance` times the tolerance. A spike too slight for that moves the price by less than a tenth of it.
 */
const VARIANCE_JUMP = { least: 1, day: 1 / 365, perTolerance: 3, mostCount: 24 };

interface Change {
  readonly time: number;
  readonly size: number;
}

/**
 * The times before maturity at which the rate, a yield or the vols change sharply. Exercise tends to happen at just
 * such a time, so a step that straddles one has an error which depends on where it falls, and does not extrapolate.
 */
export function sharpChanges(problem: ContractInModel, tolerance: number): number[] {
  return unionOf(
    [rateJumps(problem), varianceJumps(problem, tolerance)].map((changes) => changes.map(({ time }) => time)),
  );
}

function rateJumps({ model, contract }: ContractInModel): Change[] {
  const intervals = rateIntervals(model, contract.maturity);
  const rates = intervals.map(([from, to]) => [
    model.rate(from, to),
    ...contract.shape.uses.map((used, asset) => (used ? model.dividendYield(asset, from, to) : 0)),
  ]);
  const { least, usualCount, large, mostCount } = RATE_JUMP;
  return intervals
    .slice(1)
    .map(([time], k) => ({ time, size: Math.max(...rates[k].map((rate, at) => Math.abs(rates[k + 1][at] - rate))) }))
    .sort((a, b) => b.size - a.size)
    .filter(({ size }, place) => size >= (place < usualCount ? least : large))
    .slice(0, mostCount);
}

/** On one asset a rise only makes the holder wait. On several, variance may drag on the payoff as a dividend does. */
function varianceJumps({ model, contract: { maturity, shape } }: ContractInModel, tolerance: number): Change[] {
  const assets = model.vols.flatMap((vol, asset) => (shape.uses[asset] ? [{ vol, spot: model.spots[asset] }] : []));
  const varying = assets.filter(({ vol }) => vol.variesInTime);
  if (varying.length === 0) return [];
  const usual = assets.reduce((sum, { vol, spot }) => sum + vol.meanVariance(0, maturity)(spot), 0);
  const jumpAt = (time: number, window: number): number =>
    varying.reduce((sum, { vol, spot }) => {
      const before = vol.meanVariance(Math.max(time - window, 0), time)(spot);
      const after = vol.meanVariance(time, time + window)(spot);
      const jump = assets.length > 1 ? Math.abs(before - after) : Math.max(before - after, 0);
      return sum + (jump * Math.min(time / window, 1)) / usual;
    }, 0);
  const { least, day, perTolerance, mostCount } = VARIANCE_JUMP;
  const long = Math.max(day, perTolerance * tolerance * maturity);
  const jumps = unionOf(varying.map(({ vol }) => vol.times))
    .filter((time) => time > 0 && time < maturity)
    .map((time) => ({ time, size: Math.min(jumpAt(time, day), jumpAt(time, long)) }))
    .filter(({ size }) => size >= least)
    .sort((a, b) => b.size - a.size);
  // A table writes one jump as two times a hair apart.
  return jumps
    .filter(({ time }, place) => jumps.slice(0, place).every((larger) => Math.abs(larger.time - time) > day / 2))
    .slice(0, mostCount);
}
