import { AXIS, DIVIDENDS } from "../tuning";
import { shifted, widestOffsets } from "./dividends";
import { driftOf, movingVolOver, type Span, stride, volsBetween } from "./span";

/** Where an asset's paths may be on one date, in log-spots. */
export interface Extent {
  readonly bottom: number;
  readonly middle: number;
  readonly top: number;
  /** Only a spot that dividends have nearly used up lies below this. */
  readonly usual: number;
  /** How many standard deviations each of some ascending log-spots lies from where the asset is likely to be. */
  readonly distancesOf: (nodes: Float64Array) => Float64Array;
}

export interface ExtentNeeds {
  /** From today to the date. */
  readonly life: Span;
  /** Today's log-spots at which prices are wanted. */
  readonly lowest: number;
  readonly highest: number;
  /** In standard deviations, below and above. */
  readonly reach: readonly [number, number];
  /** The power of the spot by which the value nears its limit at zero. */
  readonly powerAtZero: number;
}

export function extentOf({ life, reach: [down, up], powerAtZero, ...today }: ExtentNeeds): Extent {
  const [vol, root, { before, after }] = [movingVolOver(life), Math.sqrt(life.to), widestOffsets(life)];
  const quanto = life.model.quantoDrift(life.asset);
  const median = (x: number): number => x + driftOf(life) + life.to * vol(x) * (quanto - 0.5 * vol(x));
  const [low, high] = [today.lowest, today.highest]
    .map((x) => median(shifted(x, -before, DIVIDENDS.leastMoving)))
    .sort((a, b) => a - b);
  const [lowest, highest] = [travel(vol, low, -down * root), travel(vol, high, up * root)];

  // Where dividends may use the spot up, the axis ends once the little that is left, times its chance, is negligible.
  const toZero = after < 0 ? Math.min(Math.max(volsBetween(vol, Math.log(-after), low) / root, 0), down) : down;
  const usual = lowest + Math.log(DIVIDENDS.leastLeft);
  const floor = usual + (toZero ** 2 - down ** 2) / (2 * powerAtZero);
  const [bottom, middle, top] = [lowest, (low + high) / 2, highest].map((x) => Math.max(shifted(x, after), floor));
  return {
    bottom,
    middle,
    usual,
    top: after < 0 ? Math.max(top, bottom + highest - high) : top,
    distancesOf: (nodes) =>
      distancesOf(
        nodes.map((x) => shifted(x, -after)),
        vol,
        low,
        high,
        root,
      ),
  };
}

function travel(vol: (x: number) => number, from: number, vols: number): number {
  let x = from;
  for (let leg = 0; leg < AXIS.legs; leg++) x = stride(vol, x, vols / AXIS.legs);
  return x;
}

function distancesOf(
  nodes: Float64Array,
  vol: (x: number) => number,
  low: number,
  high: number,
  root: number,
): Float64Array {
  const distances = new Float64Array(nodes.length);
  const add = (node: number, neighbour: number, from: number): void => {
    distances[node] =
      (distances[neighbour] ?? 0) + Math.abs(nodes[node] - from) / (root * vol((nodes[node] + from) / 2));
  };
  for (let node = 0; node < nodes.length; node++) {
    if (nodes[node] > high) add(node, node - 1, Math.max(nodes[node - 1] ?? high, high));
  }
  for (let node = nodes.length - 1; node >= 0; node--) {
    if (nodes[node] < low) add(node, node + 1, Math.min(nodes[node + 1] ?? low, low));
  }
  return distances;
}
