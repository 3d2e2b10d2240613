import { piecewiseLinear } from "../../../numerics/interpolation";
import { unionOf } from "../../../numerics/step-function";
import type { Problem } from "../../engine";
import { sharpChanges } from "../../rate-jumps";
import { driftNeedsOf } from "../../refinement/drift-layer";
import { deviationOf, logDriftOf } from "../grid/deviation";
import { MOST_STEP_FACTOR, VARIANCE_PROBES, VOL_JUMP } from "./tuning";

/** A clock that runs from 0 today to 1 at maturity, and on which steps are even. It shows `shares[k]` at `times[k]`. */
export interface TimeChange {
  readonly times: readonly number[];
  readonly shares: readonly number[];
  /** How many times the usual count of steps the contract needs. */
  readonly length: number;
  /** Times that no step may straddle. */
  readonly stops: readonly number[];
}

/**
 * The calendar, if no vol changes with time. Otherwise the clock runs faster where an asset gathers variance faster, or
 * a short burst of it would stay inside one step from level to level, and the levels would agree on a wrong price.
 */
export function timeChangeOf(problem: Problem): TimeChange {
  const { model, contract } = problem;
  const { maturity, shape, barriers } = contract;
  const knots = model.vols.flatMap((vol) => vol.times).filter((time) => time > 0 && time < maturity);
  const times = [...new Set([0, ...knots, maturity])].sort((a, b) => a - b);
  const speeds = times.slice(1).map(() => 1);
  model.vols.forEach((vol, asset) => {
    if (vol.constant !== undefined || !shape.uses[asset]) return;
    const [spot, overall] = [model.spots[asset], vol.meanVariance(0, maturity)];
    const probes = VARIANCE_PROBES.map(
      (deviations) => spot * Math.exp(deviations * Math.sqrt(overall(spot) * maturity)),
    );
    const usual = Math.max(...probes.map(overall));
    if (usual === 0) return;
    speeds.forEach((most, k) => {
      speeds[k] = Math.max(most, Math.max(...probes.map(vol.meanVariance(times[k], times[k + 1]))) / usual);
    });
  });
  const elapsed = [0];
  speeds.forEach((speed, k) => elapsed.push(elapsed[k] + speed * (times[k + 1] - times[k])));
  // The grid cannot follow an asset that has a barrier, so the steps must resolve its drift.
  const drifts = barriers.map(({ asset }) => logDriftOf(problem, asset).steepest / deviationOf(problem, asset));
  return {
    times,
    shares: elapsed.map((value) => value / elapsed[elapsed.length - 1]),
    length: Math.min(Math.max(1, ...drifts), MOST_STEP_FACTOR),
    stops: unionOf([
      sharpChanges(problem, problem.settings.tolerance),
      smileJumps(problem),
      driftNeedsOf(problem).dates,
    ]),
  };
}

/**
 * The times at which a lone asset's local vol jumps, as a fitted one does at each expiry. A step across one has an error
 * that does not extrapolate. On several assets the further steps would cost more than they gain.
 */
function smileJumps({ model, contract }: Problem): number[] {
  const used = model.vols.filter((_, asset) => contract.shape.uses[asset]);
  if (used.length !== 1 || !used[0].variesInSpot) return [];
  const [vol] = used;
  const jumps = vol.times.filter((time, k) => time < contract.maturity && vol.times[k + 1] - time < VOL_JUMP.longest);
  return jumps.length <= VOL_JUMP.mostCount ? jumps : [];
}

export function shareAt({ times, shares }: TimeChange, time: number): number {
  return piecewiseLinear(times, time, (node) => shares[node]);
}

export function timeAt({ times, shares }: TimeChange, share: number): number {
  return piecewiseLinear(shares, share, (node) => times[node]);
}
