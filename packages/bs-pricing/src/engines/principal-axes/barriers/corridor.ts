import type { ContinuousBarrier } from "../../../contract/contract";
import type { Market } from "../../../market/market";
import type { Problem } from "../../engine";
import { covarianceIn } from "../grid/frame";

/**
 * The space between continuous barriers on one asset, in a coordinate that is a Brownian motion with drift and in which
 * the barriers stand still. A side without a barrier is infinite.
 */
export interface Corridor {
  readonly lower: number;
  readonly upper: number;
  /** Both a year. */
  readonly drift: number;
  readonly variance: number;
  readonly rate: number;
  readonly value: ContinuousBarrier["value"];
}

/** A start point mirrored in the barriers. Its paths, with this sign, cancel those that have touched one. */
export interface Image {
  readonly position: number;
  readonly sign: 1 | -1;
}

/** The most lengths of `steepestLength` that the paths and the region may span. */
const MOST_LENGTHS = 16;

/** What the method of images cannot do for a problem's barriers, for `Engine.lacks`. */
export function corridorLimit({ market, contract, settings, region }: Problem): string | undefined {
  const { barriers, exercise, maturity } = contract;
  if (barriers.length === 0) return undefined;
  const { asset } = barriers[0];
  if (barriers.some((barrier) => barrier.asset !== asset)) return "continuous barriers on several assets";
  // The holder exercises just before the touch, so the barrier's value depends on the other assets.
  if (exercise?.times === "always" && exercise.state === 0) return "continuous knock-outs with American exercise";
  if (settings.bits) return "continuous barriers with solver.bits";
  const corridor = corridorOf(barriers, market, 0, 1);
  const half = region ? Math.log(region.upper[asset] / region.lower[asset]) / 2 : 0;
  const range = Math.hypot(half, Math.sqrt(corridor.variance * maturity));
  return corridor.variance > 0 && range <= MOST_LENGTHS * steepestLength(corridor)
    ? undefined
    : "continuous barriers on an asset with so little vol, or so close together";
}

/** The corridor in a coordinate z for which the barriers' log-spot is `origin + unit · z`. */
export function corridorOf(
  barriers: readonly ContinuousBarrier[],
  market: Market,
  origin: number,
  unit: number,
): Corridor {
  const [{ asset, value }] = barriers;
  const levels = (direction: ContinuousBarrier["direction"]): number[] =>
    barriers.filter((barrier) => barrier.direction === direction).map(({ level }) => (Math.log(level) - origin) / unit);
  const [below, above] = unit > 0 ? [levels("down"), levels("up")] : [levels("up"), levels("down")];
  const variance = covarianceIn(market)[asset][asset];
  return {
    lower: Math.max(...below),
    upper: Math.min(...above),
    drift: (market.rate - market.dividends[asset] - variance / 2) / unit,
    variance: variance / unit ** 2,
    rate: market.rate,
    value,
  };
}

/** The shortest distance over which the barriers make the value change, however long it has diffused. */
export function steepestLength({ lower, upper, drift, variance, rate }: Corridor): number {
  return Math.min(variance / Math.sqrt(drift ** 2 + 2 * Math.abs(rate) * variance), (upper - lower) / 2);
}

/** How far a point lies inside the corridor. Negative beyond a barrier. */
export function depthIn({ lower, upper }: Corridor, position: number): number {
  return Math.min(position - lower, upper - position);
}

/** A point itself and its images, as far as those can lie within `reach` of the corridor. */
export function imagesOf({ lower, upper }: Corridor, position: number, reach: number): Image[] {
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

/** The chance that a path between two points, `span` years apart, touches no barrier. */
export function bridgeSurvival(corridor: Corridor, from: number, to: number, span: number): number {
  const depths = [depthIn(corridor, from), depthIn(corridor, to)];
  if (depths[0] <= 0 || depths[1] <= 0) return 0;
  const variance = corridor.variance * span;
  const reach = Math.abs(to - from) + 8 * Math.sqrt(variance);
  if (Math.max(...depths) > reach) return 1;
  return imagesOf(corridor, from, reach).reduce(
    (sum, { position, sign }) => sum + sign * Math.exp(((to - from) ** 2 - (to - position) ** 2) / (2 * variance)),
    0,
  );
}

/** A value that is one on the barriers and solves the pricing equation without changing in time. */
export function steadyValue({ lower, upper, drift, variance, rate }: Corridor, position: number): number {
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
