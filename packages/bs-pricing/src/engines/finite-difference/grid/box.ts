import type { ContinuousBarrier } from "../../../contract/contract";
import type { Market } from "../../../market/market";
import type { Problem } from "../../engine";
import { deviationOf, LEAST_DEVIATION, logDriftOf } from "./deviation";
import { powersOf, measureShiftsOf } from "./growth";
import { meanVariance, steepestLength } from "./variance";

/**
 * What holds at one end of an axis: the value has no slope half a step beyond the node (`flat`) or at it (`neumann`), or
 * is given. An end that extrapolates would allow a narrower box, but makes the operator indefinite and the sweeps diverge.
 */
export type End = "flat" | "neumann" | "fixed";

/** One asset's share of a box, in the coordinate ln S − drift · t. */
export interface Extent {
  readonly lower: number;
  readonly upper: number;
  readonly ends: readonly [End, End];
  /** The speed at which the grid follows the log-spot. */
  readonly drift: number;
  /** Where paths from the region gather, and how widely. An infinite spread makes all nodes count alike. */
  readonly centre: number;
  readonly spread: number;
  /** The power of the spot at which the value may grow, toward the lower and toward the upper face. */
  readonly powers: readonly [number, number];
  /** About the widest spacing that resolves the solution. */
  readonly spacing: number;
}

export type Box = readonly Extent[];

/** How many deviations the box reaches beyond the region, below and above, for each asset. */
export type Reach = readonly (readonly [number, number])[];

/** The box that `solver.domain` gives, or else the one that holds the region and all paths from it within `reach`. */
export function boxOf(problem: Problem, movingFrame: boolean, reach: Reach): Box {
  const { market, contract, settings } = problem;
  const ends = endsOf(problem);
  return market.spots.map((_, asset) => {
    const hasBarrier = contract.barriers.some((barrier) => barrier.asset === asset);
    const moves = movingFrame && !hasBarrier && !settings.domain && ends[0] === "flat";
    const extent = { ...extentOf(problem, asset, moves, reach[asset]), ends };
    if (!settings.domain) return extent;
    const [lower, upper] = settings.domain[asset].map(Math.log);
    return { ...extent, lower, upper, spread: Infinity, powers: [0, 0] };
  });
}

function endsOf({ contract, settings }: Problem): Extent["ends"] {
  if (settings.boundary === "paper") return ["fixed", "fixed"];
  if (settings.boundary === "neumann") return ["fixed", "neumann"];
  if (!settings.domain) return ["flat", "flat"];
  // A given box may be narrow, so its faces get the payoff on the forwards, where that is the limit of the value.
  const plain = contract.events.length === 1 && !contract.exercise && contract.barriers.length === 0;
  return plain ? ["fixed", "fixed"] : ["neumann", "neumann"];
}

/** The box of the state that the barriers act on: each barrier that lies inside becomes a face. */
export function boxWithinBarriers(box: Box, barriers: readonly ContinuousBarrier[]): Box {
  return box.map((extent, asset) => {
    const levels = (direction: ContinuousBarrier["direction"]): number[] =>
      barriers
        .filter((barrier) => barrier.asset === asset && barrier.direction === direction)
        .map(({ level }) => Math.log(level));
    const [floor, ceiling] = [Math.max(...levels("down")), Math.min(...levels("up"))];
    // Barriers that cross, or stand beyond the far face, have knocked the whole region; any box will do then.
    const [down, up] = [floor >= extent.lower, ceiling <= extent.upper && ceiling > floor];
    const lower = down ? floor : Math.min(extent.lower, ceiling - extent.spacing);
    const upper = up ? ceiling : Math.max(extent.upper, lower + extent.spacing);
    if (!down && !up) return extent;
    const centre = Math.min(Math.max(extent.centre, lower), upper);
    return { ...extent, lower, upper, centre, ends: [down ? "fixed" : extent.ends[0], up ? "fixed" : extent.ends[1]] };
  });
}

function extentOf(problem: Problem, asset: number, moves: boolean, reach: readonly number[]): Omit<Extent, "ends"> {
  const { market, contract, region } = problem;
  const [vol, spot, deviation] = [market.vols[asset], market.spots[asset], deviationOf(problem, asset)];
  const logDrift = logDriftOf(problem, asset);
  const followed = moves && (typeof vol === "number" || Math.abs(logDrift) > deviation);
  const left = followed ? 0 : logDrift;
  const from = Math.log(region?.lower[asset] ?? spot) + Math.min(left, 0);
  const to = Math.log(region?.upper[asset] ?? spot) + Math.max(left, 0);
  const shifts = measureShiftsOf(problem, asset);
  const lower = walk(problem, asset, from, -reach[0] - shifts[0]);
  const upper = walk(problem, asset, to, reach[1] + shifts[1]);
  const widest = Math.max((from - lower) / reach[0], (upper - to) / reach[1]);
  return {
    lower,
    upper,
    drift: followed ? logDrift / contract.maturity : 0,
    centre: (from + to) / 2,
    spread: Math.hypot(widest, (to - from) / 2) * stretchOf(market, asset),
    powers: powersOf(problem, asset),
    spacing: spacingOf(problem, asset, left),
  };
}

/** Assets that move almost as one leave a ridge between them, about this much slimmer than a kink in either. */
export function ridgeWidthOf({ market, contract }: Problem, asset: number): number {
  const others = market.correlation[asset].filter((_, other) => other !== asset && contract.shape.uses[other]);
  const closest = Math.min(1, Math.max(0, ...others.map(Math.abs)));
  return Math.min(1, Math.max(0.25, 2 * Math.sqrt(1 - closest ** 2)));
}

/** About the widest spacing that resolves the solution, where the log-spot drifts by `logDrift` across the grid. */
function spacingOf(problem: Problem, asset: number, logDrift: number): number {
  const { market, contract } = problem;
  const [spot, deviation] = [market.spots[asset], deviationOf(problem, asset)];
  const diffused = (deviation / 3) * Math.sqrt(Math.min(1, (9 * shortestGap(problem)) / contract.maturity));
  // Drift against a barrier leaves a boundary layer of the width deviation² / logDrift.
  const boundaryLayer = Math.max(deviation ** 2 / Math.abs(logDrift), Math.abs(logDrift) / 64);
  const near = Math.exp(2 * deviation);
  const skew = Math.max(
    steepestLength(market.vols[asset], contract.maturity, spot / near, spot * near),
    deviation / 12,
  );
  return Math.min(diffused, boundaryLayer, skew, (deviation / 3) * ridgeWidthOf(problem, asset));
}

/**
 * Weights are a product over the assets, so they must be widened to cover paths that move together. Narrow weights
 * would also magnify errors in the corners, on their way to the centre.
 */
function stretchOf({ correlation }: Market, asset: number): number {
  const togetherness = correlation[asset].reduce((sum, rho) => sum + Math.abs(rho), 0);
  return Math.sqrt(Math.max(1.5, 0.75 * togetherness));
}

/** The log-spot that lies a signed number of deviations from `start`, each as long as the vol on the way makes it. */
function walk({ market, contract }: Problem, asset: number, start: number, deviations: number): number {
  const [strides, varianceAt] = [32, meanVariance(market.vols[asset], 0, contract.maturity)];
  let at = start;
  for (let stride = 0; stride < strides; stride++) {
    at += (deviations / strides) * Math.max(Math.sqrt(varianceAt(Math.exp(at)) * contract.maturity), LEAST_DEVIATION);
  }
  return at;
}

function shortestGap({ contract }: Problem): number {
  const times = contract.events.map(({ time }) => time).filter((time) => time > 0);
  return times.reduce((least, time, k) => Math.min(least, time - (times[k - 1] ?? 0)), Infinity);
}
