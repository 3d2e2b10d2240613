import type { ContinuousBarrier } from "../../../contract/event";
import type { Model } from "../../../model/model";
import { constantFunction, type StepFunction } from "../../../numerics/step-function";
import type { Problem } from "../../engine";
import { driftNeedsOf } from "../../refinement/drift-layer";
import {
  DRIFT_LAYER,
  FREQUENT_EVENTS,
  LEAST_DEVIATION,
  MOST_NODES_PER_DRIFT,
  NODES_PER_DEVIATION,
  RIDGE_WIDTH,
  SMILE,
  STRIDES,
  WEIGHT_WIDENING,
} from "../tuning";
import { deviationOf, logDriftOf } from "./deviation";
import { measureShiftsOf, powersOf } from "./growth";
import { steepestLength } from "./variance";

/**
 * What holds at one end of an axis: the value has no slope half a step beyond the node (`flat`) or at it (`neumann`), or
 * is given. An end that extrapolates would allow a narrower box, but makes the operator indefinite and the sweeps diverge.
 */
export type End = "flat" | "neumann" | "fixed";

/** One asset's share of a box, in the coordinate ln S − ∫ drift dt. */
export interface Extent {
  readonly lower: number;
  readonly upper: number;
  readonly ends: readonly [End, End];
  /** The speed at which the grid follows the log-spot. */
  readonly drift: StepFunction;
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
  const { model, contract, settings } = problem;
  const ends = endsOf(problem);
  const { layer } = driftNeedsOf(problem);
  return model.spots.map((_, asset) => {
    const hasBarrier = contract.barriers.some((barrier) => barrier.asset === asset);
    const moves = movingFrame && !hasBarrier && !settings.domain && ends[0] === "flat";
    const usual = extentOf(problem, asset, moves, reach[asset]);
    const least = (usual.upper - usual.lower) / DRIFT_LAYER.mostNodes[Math.min(model.spots.length, 3) - 1];
    const forLayer = Math.max(DRIFT_LAYER.firstSpacing * (layer?.widths[asset] ?? Infinity), least);
    const extent = { ...usual, ends, spacing: Math.min(usual.spacing, forLayer) };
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
  const { model, region } = problem;
  const [vol, spot, deviation] = [model.vols[asset], model.spots[asset], deviationOf(problem, asset)];
  const logDrift = logDriftOf(problem, asset);
  const followed = moves && (!vol.variesInSpot || logDrift.steepest > deviation);
  const { range, steepest } = followed ? { range: [0, 0], steepest: 0 } : logDrift;
  const from = Math.log(region?.lower[asset] ?? spot) + range[0];
  const to = Math.log(region?.upper[asset] ?? spot) + range[1];
  const shifts = measureShiftsOf(problem, asset);
  const lower = walk(problem, asset, from, -reach[0] - shifts[0]);
  const upper = walk(problem, asset, to, reach[1] + shifts[1]);
  const widest = Math.max((from - lower) / reach[0], (upper - to) / reach[1]);
  return {
    lower,
    upper,
    drift: followed ? logDrift.speed : constantFunction(0),
    centre: (from + to) / 2,
    spread: Math.hypot(widest, (to - from) / 2) * weightWideningOf(model, asset),
    powers: powersOf(problem, asset),
    spacing: spacingOf(problem, asset, steepest),
  };
}

/** The width of the ridge between an asset and its closest companion, over that of a kink in either. */
export function ridgeWidthOf({ model, contract }: Problem, asset: number): number {
  const others = model.correlation[asset].filter((_, other) => other !== asset && contract.shape.uses[other]);
  const closest = Math.min(1, Math.max(0, ...others.map(Math.abs)));
  return Math.min(1, Math.max(RIDGE_WIDTH.least, RIDGE_WIDTH.scale * Math.sqrt(1 - closest ** 2)));
}

/** About the widest spacing that resolves the solution, where the log-spot drifts by `logDrift` across the grid. */
function spacingOf(problem: Problem, asset: number, logDrift: number): number {
  const { model, contract } = problem;
  const [spot, deviation] = [model.spots[asset], deviationOf(problem, asset)];
  const usual = deviation / NODES_PER_DEVIATION;
  const diffused = usual * Math.sqrt(Math.min(1, (FREQUENT_EVENTS * shortestGap(problem)) / contract.maturity));
  // Drift against a barrier leaves a boundary layer of the width deviation² / logDrift.
  const boundaryLayer = Math.max(deviation ** 2 / logDrift, logDrift / MOST_NODES_PER_DRIFT);
  const near = Math.exp(SMILE.deviations * deviation);
  const skew = Math.max(
    steepestLength(model.vols[asset], contract.maturity, spot / near, spot * near),
    deviation / SMILE.mostNodes,
  );
  return Math.min(diffused, boundaryLayer, skew, usual * ridgeWidthOf(problem, asset));
}

function weightWideningOf({ correlation }: Model, asset: number): number {
  const togetherness = correlation[asset].reduce((sum, rho) => sum + Math.abs(rho), 0);
  return Math.sqrt(Math.max(WEIGHT_WIDENING.least, WEIGHT_WIDENING.perCorrelation * togetherness));
}

/** The log-spot that lies a signed number of deviations from `start`, each as long as the vol on the way makes it. */
function walk({ model, contract }: Problem, asset: number, start: number, deviations: number): number {
  const varianceAt = model.vols[asset].meanVariance(0, contract.maturity);
  let at = start;
  for (let stride = 0; stride < STRIDES; stride++) {
    at += (deviations / STRIDES) * Math.max(Math.sqrt(varianceAt(Math.exp(at)) * contract.maturity), LEAST_DEVIATION);
  }
  return at;
}

function shortestGap({ contract }: Problem): number {
  const times = contract.events.map(({ time }) => time).filter((time) => time > 0);
  return times.reduce((least, time, k) => Math.min(least, time - (times[k - 1] ?? 0)), Infinity);
}
