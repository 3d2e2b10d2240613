import type { ContinuousBarrier } from "../../../contract/event";
import { unionOf } from "../../../numerics/step-function";
import type { Problem } from "../../engine";
import { BRIDGE_TAIL, MOST_BOUNDARY_LAYERS, SAME_VOL } from "../tuning";

/**
 * The space between continuous barriers on one asset, in a coordinate that is a Brownian motion with drift and in which
 * the barriers stand still. A side without a barrier is infinite.
 */
export interface Corridor extends Bounds {
  /** The shortest distance over which the barriers make the value change, however long it has diffused. */
  readonly boundaryLayer: number;
  /** How far the coordinate has drifted by a time. The grid drifts with it, so a node lies at its own place plus this. */
  readonly offsetAt: (time: number) => number;
  /** The times before maturity at which the rate, a yield or the vol changes. */
  readonly knots: readonly number[];
  /** The corridor between two times, which must have no knot between them. */
  readonly over: (from: number, to: number) => SteadyCorridor;
}

interface Bounds {
  readonly lower: number;
  readonly upper: number;
  readonly value: ContinuousBarrier["value"];
}

/** The method of images needs a constant variance, drift and rate. All are per year. */
export interface SteadyCorridor extends Bounds {
  readonly variance: number;
  readonly drift: number;
  readonly rate: number;
}

/** A start point mirrored in the barriers. Its paths, with this sign, cancel those that have touched one. */
export interface Image {
  readonly position: number;
  readonly sign: 1 | -1;
}

/** What the method of images cannot do for a problem's barriers, for `Engine.limit`. */
export function corridorLimit(problem: Problem): string | undefined {
  const { contract, model, settings, region } = problem;
  if (contract.barriers.length === 0) return undefined;
  if (settings.bits) return "continuous barriers with solver.bits";
  const [{ asset }, { boundaryLayer, knots }] = [contract.barriers[0], corridorOf(problem, 0, 1)];
  const used = model.vols.filter((_, other) => contract.shape.uses[other]);
  // The barrier's axis would be correlated with the others within a step, and images act on one axis alone.
  if (used.length > 1 && used.some((vol) => vol.variesInTime))
    return "continuous barriers on one of several assets whose vols change with time";
  const vol = model.vols[asset];
  const isSloped = (to: number, k: number): boolean => {
    const from = knots[k - 1] ?? 0;
    const [early, late] = [1 / 3, 2 / 3].map((share) => vol.at(from + share * (to - from), model.spots[asset]));
    return Math.abs(late - early) > SAME_VOL;
  };
  if ([...knots, contract.maturity].some(isSloped))
    return "continuous barriers under a vol that changes between pillars";
  const variance = model.covariance(0, contract.maturity)[asset][asset];
  const half = region ? Math.log(region.upper[asset] / region.lower[asset]) / 2 : 0;
  const range = Math.hypot(half, Math.sqrt(variance * contract.maturity));
  return variance > 0 && range <= MOST_BOUNDARY_LAYERS * boundaryLayer
    ? undefined
    : "continuous barriers on an asset with so little vol, or so close together";
}

/** The corridor in a coordinate z for which the barriers' log-spot is `origin + unit · z`. */
export function corridorOf({ contract, model }: Problem, origin: number, unit: number): Corridor {
  const { barriers, maturity } = contract;
  const [{ asset, value }] = barriers;
  const levels = (direction: ContinuousBarrier["direction"]): number[] =>
    barriers.filter((barrier) => barrier.direction === direction).map(({ level }) => (Math.log(level) - origin) / unit);
  const [below, above] = unit > 0 ? [levels("down"), levels("up")] : [levels("up"), levels("down")];
  const [lower, upper, vol] = [Math.max(...below), Math.min(...above), model.vols[asset]];
  const steady = model.covariance(0, maturity)[asset][asset];
  const logVariance = (from: number, to: number): number =>
    vol.variesInTime ? vol.meanVariance(from, to)(model.spots[asset]) : steady;
  const drift = (from: number, to: number): number => (model.carry(asset, from, to) - logVariance(from, to) / 2) / unit;
  // Fields are spelled out, as objects made by spreading are slow to read in the loops over nodes.
  const over: Corridor["over"] = (from, to) => ({
    lower,
    upper,
    variance: logVariance(from, to) / unit ** 2,
    value,
    drift: drift(from, to),
    rate: model.rate(from, to),
  });
  const knots = unionOf([model.rateKnots, vol.variesInTime ? vol.times : []]).filter(
    (time) => time > 0 && time < maturity,
  );
  const boundaryLayer = Math.min(...[...knots, maturity].map((to, k) => boundaryLayerOf(over(knots[k - 1] ?? 0, to))));
  return { lower, upper, value, knots, boundaryLayer, offsetAt: (time) => drift(0, time) * time, over };
}

function boundaryLayerOf({ lower, upper, drift, variance, rate }: SteadyCorridor): number {
  if (variance === 0) return 0;
  return Math.min(variance / Math.sqrt(drift ** 2 + 2 * Math.abs(rate) * variance), (upper - lower) / 2);
}

/** How far a point lies inside the corridor. Negative beyond a barrier. */
export function depthIn({ lower, upper }: Bounds, position: number): number {
  return Math.min(position - lower, upper - position);
}

/** A point itself and its images, as far as those can lie within `reach` of the corridor. */
export function imagesOf({ lower, upper }: Bounds, position: number, reach: number): Image[] {
  const mirrored = 2 * (Number.isFinite(lower) ? lower : upper) - position;
  const period = 2 * (upper - lower);
  const laps = Number.isFinite(period) ? Math.ceil((reach + Math.abs(position - lower)) / period) + 1 : 0;
  const images: Image[] = [];
  for (let lap = -laps; lap <= laps; lap++) {
    const shift = lap === 0 ? 0 : lap * period;
    images.push({ position: position + shift, sign: 1 }, { position: mirrored + shift, sign: -1 });
  }
  return images;
}

/** The chance that a path between two points, with the given variance between them, touches no barrier. */
export function bridgeSurvival(corridor: Corridor, from: number, to: number, variance: number): number {
  const depths = [depthIn(corridor, from), depthIn(corridor, to)];
  if (depths[0] <= 0 || depths[1] <= 0) return 0;
  const reach = Math.abs(to - from) + BRIDGE_TAIL * Math.sqrt(variance);
  if (Math.max(...depths) > reach) return 1;
  return imagesOf(corridor, from, reach).reduce(
    (sum, { position, sign }) => sum + sign * Math.exp(((to - from) ** 2 - (to - position) ** 2) / (2 * variance)),
    0,
  );
}

/** A value that is one on the barriers and solves the pricing equation without changing in time. */
export function steadyValue({ lower, upper, drift, variance, rate }: SteadyCorridor, position: number): number {
  const width = upper - lower;
  const square = (drift / variance) ** 2 + (2 * rate) / variance;
  // The formulas below have a limit at zero.
  const root = Math.max(Math.sqrt(Math.abs(square)), 1e-9);
  const fromBarrier = (depth: number, inwardDrift: number): number => {
    if (depth === Infinity) return 0;
    const growth = (-inwardDrift / variance) * depth;
    if (square < 0) {
      const wave =
        width < Infinity ? Math.sin(root * (width - depth)) / Math.sin(root * width) : Math.cos(root * depth);
      return Math.exp(growth) * wave;
    }
    return (Math.exp(growth - root * depth) * Math.expm1(-2 * root * (width - depth))) / Math.expm1(-2 * root * width);
  };
  return fromBarrier(position - lower, drift) + fromBarrier(upper - position, -drift);
}
