import type { Wall } from "../../../contract/contract";
import type { Market } from "../../../market/market";
import type { Problem } from "../../engine";
import { covarianceIn } from "../grid/frame";

/**
 * The space between continuous barriers on one asset, in a coordinate that is a Brownian motion with drift and in which
 * the walls stand still. A side without a wall is infinite.
 */
export interface Strip {
  readonly lower: number;
  readonly upper: number;
  /** Both a year. */
  readonly drift: number;
  readonly variance: number;
  readonly rate: number;
  readonly value: Wall["value"];
}

/** A start point mirrored in the walls. Its paths, with this sign, cancel those that have touched one. */
export interface Image {
  readonly position: number;
  readonly sign: 1 | -1;
}

/** The most lengths of `steepestLength` that the paths and the region may span. */
const MOST_LENGTHS = 16;

/** What the method of images cannot do for a problem's walls, for `Engine.lacks`. */
export function stripLacks({ market, contract, settings, region }: Problem): string | undefined {
  const { walls, exercise, maturity } = contract;
  if (walls.length === 0) return undefined;
  const { asset } = walls[0];
  if (walls.some((wall) => wall.asset !== asset)) return "continuous barriers on several assets";
  // The holder exercises just before the touch, so the wall's value depends on the other assets.
  if (exercise?.times === "always" && exercise.layer === 0) return "continuous knock-outs with American exercise";
  if (settings.bits) return "continuous barriers with solver.bits";
  const strip = stripOf(walls, market, 0, 1);
  const half = region ? Math.log(region.upper[asset] / region.lower[asset]) / 2 : 0;
  const range = Math.hypot(half, Math.sqrt(strip.variance * maturity));
  return strip.variance > 0 && range <= MOST_LENGTHS * steepestLength(strip)
    ? undefined
    : "continuous barriers on an asset with so little vol, or so close together";
}

/** The strip in a coordinate z for which the walls' log-spot is `origin + unit · z`. */
export function stripOf(walls: readonly Wall[], market: Market, origin: number, unit: number): Strip {
  const [{ asset, value }] = walls;
  const levels = (direction: Wall["direction"]): number[] =>
    walls.filter((wall) => wall.direction === direction).map(({ level }) => (Math.log(level) - origin) / unit);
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

/** The shortest distance over which the walls make the value change, however long it has diffused. */
export function steepestLength({ lower, upper, drift, variance, rate }: Strip): number {
  return Math.min(variance / Math.sqrt(drift ** 2 + 2 * Math.abs(rate) * variance), (upper - lower) / 2);
}

/** How far a point lies inside the strip. Negative beyond a wall. */
export function depthIn({ lower, upper }: Strip, position: number): number {
  return Math.min(position - lower, upper - position);
}

/** A point itself and its images, as far as those can lie within `reach` of the strip. */
export function imagesOf({ lower, upper }: Strip, position: number, reach: number): Image[] {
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

/** The chance that a path between two points, `span` years apart, touches no wall. */
export function bridgeSurvival(strip: Strip, from: number, to: number, span: number): number {
  const depths = [depthIn(strip, from), depthIn(strip, to)];
  if (depths[0] <= 0 || depths[1] <= 0) return 0;
  const variance = strip.variance * span;
  const reach = Math.abs(to - from) + 8 * Math.sqrt(variance);
  if (Math.max(...depths) > reach) return 1;
  return imagesOf(strip, from, reach).reduce(
    (sum, { position, sign }) => sum + sign * Math.exp(((to - from) ** 2 - (to - position) ** 2) / (2 * variance)),
    0,
  );
}

/** A value that is one on the walls and solves the pricing equation without changing in time. */
export function steadyValue({ lower, upper, drift, variance, rate }: Strip, position: number): number {
  const width = upper - lower;
  const square = (drift / variance) ** 2 + (2 * rate) / variance;
  // The formulas below have a limit at zero.
  const root = Math.max(Math.sqrt(Math.abs(square)), 1e-9);
  const fromWall = (depth: number, inwardDrift: number): number => {
    if (depth === Infinity) return 0;
    const growth = (-inwardDrift / variance) * depth;
    if (square < 0) {
      const wave =
        width < Infinity ? Math.sin(root * (width - depth)) / Math.sin(root * width) : Math.cos(root * depth);
      return Math.exp(growth) * wave;
    }
    return (Math.exp(growth - root * depth) * Math.expm1(-2 * root * (width - depth))) / Math.expm1(-2 * root * width);
  };
  return fromWall(position - lower, drift) + fromWall(upper - position, -drift);
}
