import { stepUp } from "../../../contract/smoothing";
import { AXIS, DIVIDENDS } from "../tuning";
import { type ExtentNeeds, extentOf } from "./extent";
import { HALF_STENCIL, Interpolator } from "./interpolator";
import { type Span, stride, volOver, volsBetween } from "./span";

/** The logarithms of an asset's barriers: −∞ and ∞ where it has none. */
export interface Walls {
  readonly lower: number;
  readonly upper: number;
}

export const NO_WALLS: Walls = { lower: -Infinity, upper: Infinity };

export function isWalled({ lower, upper }: Walls): boolean {
  return Number.isFinite(lower) || Number.isFinite(upper);
}

/** One asset's nodes on one date. */
export interface AssetAxis {
  /** Log-spots, ascending, and spaced in proportion to the vol. */
  readonly nodes: Float64Array;
  /** How many standard deviations each node lies from where the asset is likely to be. */
  readonly distances: Float64Array;
  /** The nodes that lie on the walls, if those are in reach. */
  readonly onWalls: Partial<Walls>;
}

export interface AxisNeeds extends ExtentNeeds {
  /** The stretch whose vols space the nodes. */
  readonly local: Span;
  /** The distance between nodes is `spacing` standard deviations over this time. */
  readonly period: number;
  readonly spacing: number;
  readonly walls: Walls;
}

export function axisOf(needs: AxisNeeds): AssetAxis {
  const { walls } = needs;
  const { bottom, middle, top, usual, distancesOf } = extentOf(needs);
  const [lower, upper] = [walls.lower, walls.upper].map((wall) => (wall > bottom && wall < top ? wall : undefined));

  const [own, overall] = [volOver(needs.local), volOver(needs.life)];
  const local = widenedBelow(usual, (x) => Math.max(own(x), AXIS.leastOfLife * overall(x)), needs.period);
  const width = Math.abs(volsBetween(local, bottom, top));
  const corridor = lower === undefined || upper === undefined ? Infinity : volsBetween(local, lower, upper);
  const resolved = Math.min(Math.sqrt(needs.period), Math.min(corridor, width) / AXIS.leastDeviations);
  const spacing = needs.spacing * Math.max(resolved, width / AXIS.mostDeviations);
  const mostSteps = (2 * AXIS.mostDeviations) / needs.spacing;
  const anchor = lower ?? upper ?? middle;
  const below = stepsFrom(local, anchor, bottom, -spacing, mostSteps).reverse();
  const steps = smoothed([...below, ...stepsFrom(local, anchor, top, spacing, mostSteps)]);
  const nodes = new Float64Array(steps.length + 1);
  nodes[below.length] = anchor;
  for (let node = below.length; node < steps.length; node++) nodes[node + 1] = nodes[node] + steps[node];
  for (let node = below.length; node > 0; node--) nodes[node - 1] = nodes[node] - steps[node - 1];

  const other = (wall: number): number =>
    Math.min(
      Math.max(
        nodes.findIndex((x) => x >= wall),
        below.length + 1,
      ),
      nodes.length - 1,
    );
  const onWalls = {
    ...(lower !== undefined && { lower: below.length }),
    ...(upper !== undefined && { upper: lower === undefined ? below.length : other(upper) }),
  };
  return alignedTo({ nodes, distances: distancesOf(nodes), onWalls }, walls);
}

/** A kink at a tiny spot is as tiny, so below some log-spot the nodes may be spaced by more than the vol. */
function widenedBelow(knee: number, vol: (x: number) => number, period: number): (x: number) => number {
  const widest = DIVIDENDS.widestDeviation / Math.sqrt(period);
  return (x) => (x >= knee ? vol(x) : Math.max(vol(x), Math.min(vol(x) * Math.exp(knee - x), widest)));
}

/** The same axis, shifted and stretched so that the walls are on their nodes. A bumped vol moves them a little. */
export function alignedTo(axis: AssetAxis, walls: Walls): AssetAxis {
  const { nodes, onWalls } = axis;
  const { lower, upper } = onWalls;
  const anchor = lower ?? upper;
  if (anchor === undefined) return axis;
  const stretch =
    lower === undefined || upper === undefined ? 1 : (walls.upper - walls.lower) / (nodes[upper] - nodes[lower]);
  const wall = lower === undefined ? walls.upper : walls.lower;
  return { ...axis, nodes: nodes.map((x) => wall + stretch * (x - nodes[anchor])) };
}

/** The distance in x from each node to the next, centred on the node. */
export function stepsOf({ nodes }: AssetAxis): Float64Array {
  const last = nodes.length - 1;
  return nodes.map((_, node) => {
    const [below, above] = [Math.max(node - 1, 0), Math.min(node + 1, last)];
    return (nodes[above] - nodes[below]) / (above - below);
  });
}

/** The share of each node's cell that is above a log-spot: the quadrature weights of a half line. */
export function sharesAbove({ nodes }: AssetAxis): (x: number) => Float64Array {
  const interpolator = new Interpolator(nodes);
  return (x) => {
    const index = interpolator.indexOf(x);
    const shares = new Float64Array(nodes.length);
    for (let node = 0; node < shares.length; node++) shares[node] = stepUp(node - index, 1);
    return shares;
  };
}

/** The sizes of the steps from an anchor to an end, and no fewer than a stencil needs. */
function stepsFrom(vol: (x: number) => number, anchor: number, end: number, spacing: number, most: number): number[] {
  const steps: number[] = [];
  // A vol near zero would otherwise draw nodes without end.
  const least = Math.abs(end - anchor) / most;
  for (let x = anchor; (end - x) * spacing > 0 || steps.length < HALF_STENCIL;) {
    steps.push(Math.max(Math.abs(stride(vol, x, spacing) - x), least));
    x += Math.sign(spacing) * steps[steps.length - 1];
  }
  return steps;
}

/** A table's kinks would make the nodes uneven on the scale of a stencil, and cost the quadrature its order. */
function smoothed(steps: readonly number[]): number[] {
  let [now, next] = [steps.map(Math.log), steps.slice()];
  const last = steps.length - 1;
  for (let pass = 0; pass < AXIS.smoothingPasses; pass++, [now, next] = [next, now]) {
    for (let at = 0; at <= last; at++)
      next[at] = (now[Math.max(at - 1, 0)] + 2 * now[at] + now[Math.min(at + 1, last)]) / 4;
  }
  return now.map(Math.exp);
}
