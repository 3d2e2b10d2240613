import { discount } from "../problem/model";
import { pointPayoff } from "../problem/payoff";
import { isContinuous, isWatchedAt, knocksIn, safeSide, type Option, type Problem } from "../problem/problem";

/** Indexed by date, then asset. A variance is that of the step which ends on the date. */
export interface Path {
  readonly logSpots: readonly Float64Array[];
  readonly variances: readonly Float64Array[];
}

/** A barrier in log-spots. */
export interface LogBarrier {
  readonly asset: number;
  readonly side: number;
  readonly logLevel: number;
  readonly continuous: boolean;
}

/** The barriers that are watched at each of the times. */
export function barriersAt({ barriers }: Option, times: readonly number[]): LogBarrier[][] {
  return times.map((time) =>
    barriers
      .filter((barrier) => isWatchedAt(barrier, time))
      .map((barrier) => ({
        asset: barrier.asset,
        side: safeSide(barrier),
        logLevel: Math.log(barrier.level),
        continuous: isContinuous(barrier),
      })),
  );
}

/** The chance that a barrier is touched in a step between the given distances from it, by the Brownian bridge. */
export function touchChance({ continuous }: LogBarrier, before: number, after: number, variance: number): number {
  if (after <= 0) return 1;
  const exponent = (2 * before * after) / variance;
  return continuous && exponent < 30 ? Math.min(1, Math.exp(-exponent)) : 0;
}

/** Today's value of what an option pays on a path through `times`, with no early exercise. */
export function pathPayoff(
  { model, claim: option }: Problem<Option>,
  times: readonly number[],
): (path: Path) => number {
  const pay = pointPayoff(option.payoff, model.spots.length);
  const barriers = barriersAt(option, times);
  const { rebate } = option;
  const [last, knockIn, atMaturity] = [times.length - 1, knocksIn(option), discount(model, option.maturity)];
  return ({ logSpots, variances }) => {
    let [untouched, touches] = [1, 0];
    for (let k = 0; k <= last && untouched > 0; k++) {
      const previous = Math.max(0, k - 1);
      for (const barrier of barriers[k]) {
        const before = barrier.side * (logSpots[previous][barrier.asset] - barrier.logLevel);
        const after = barrier.side * (logSpots[k][barrier.asset] - barrier.logLevel);
        const touched = untouched * touchChance(barrier, before, after, variances[k][barrier.asset]);
        if (touched === 0) continue;
        untouched -= touched;
        if (rebate === 0) continue;
        const share = barrier.continuous && before > 0 ? before / (before + Math.abs(after)) : 1;
        touches += touched * discount(model, times[previous] + share * (times[k] - times[previous]));
      }
    }
    const alive = knockIn ? 1 - untouched : untouched;
    return (
      (alive > 0 ? atMaturity * alive * pay(logSpots[last]) : 0) + rebate * (knockIn ? atMaturity * untouched : touches)
    );
  };
}
