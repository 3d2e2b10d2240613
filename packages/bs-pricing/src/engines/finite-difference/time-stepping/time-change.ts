import type { Problem } from "../../engine";
import { deviationOf, logDriftOf } from "../grid/deviation";
import { bracket, meanVariance } from "../grid/variance";

/** A clock that runs from 0 today to 1 at maturity. Steps are even on it. */
export interface TimeChange {
  readonly shareAt: (time: number) => number;
  readonly timeAt: (share: number) => number;
  /** How many times the usual count of steps the contract needs. */
  readonly length: number;
}

/** Where a table's variance is read, in deviations from the spot. */
const PROBES = [-1, 0, 1];
const LONGEST = 8;

/**
 * The calendar, if no vol changes with time. Otherwise the clock runs faster where an asset gathers variance faster, or
 * a short burst of it would stay inside one step from rung to rung, and the levels would agree on a wrong price.
 */
export function timeChangeOf(problem: Problem): TimeChange {
  const {
    market,
    contract: { maturity, shape, barriers },
  } = problem;
  const knots = market.vols.flatMap((vol) => (typeof vol === "number" ? [] : vol.times));
  const times = [...new Set([0, ...knots.filter((time) => time > 0 && time < maturity), maturity])].sort(
    (a, b) => a - b,
  );
  const speeds = times.slice(1).map(() => 1);
  market.vols.forEach((vol, asset) => {
    if (typeof vol === "number" || !shape.uses[asset]) return;
    const [spot, overall] = [market.spots[asset], meanVariance(vol, 0, maturity)];
    const probes = PROBES.map((deviations) => spot * Math.exp(deviations * Math.sqrt(overall(spot) * maturity)));
    const usual = Math.max(...probes.map(overall));
    if (usual === 0) return;
    speeds.forEach((most, k) => {
      speeds[k] = Math.max(most, Math.max(...probes.map(meanVariance(vol, times[k], times[k + 1]))) / usual);
    });
  });
  const elapsed = [0];
  speeds.forEach((speed, k) => elapsed.push(elapsed[k] + speed * (times[k + 1] - times[k])));
  const shares = elapsed.map((value) => value / elapsed[elapsed.length - 1]);
  // The grid cannot follow an asset that has a barrier, so the steps must resolve its drift.
  const drifts = barriers.map(({ asset }) => Math.abs(logDriftOf(problem, asset)) / deviationOf(problem, asset));
  const length = Math.min(Math.max(1, ...drifts), LONGEST);
  return { shareAt: polyline(times, shares), timeAt: polyline(shares, times), length };
}

function polyline(nodes: readonly number[], values: readonly number[]): (at: number) => number {
  return (at) => {
    const { below, above, share } = bracket(nodes, at);
    return (1 - share) * values[below] + share * values[above];
  };
}
