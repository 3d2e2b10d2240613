import { REACH, stepUp } from "../../../contract/smoothing";
import type { AssetAxis, Walls } from "./axis";
import { type Span, volOver } from "./span";

// A value that vanishes on a wall is stored odd about it, so that a stencil which crosses the wall meets no kink.

/** Nodes beyond a wall that hold the odd image: a stencil's half, and two more for a test just inside the wall. */
const IMAGES = 6;
/** e to minus this is below every tolerance. */
const NEGLIGIBLE_EXPONENT = 20;
/** Reflections that count between two walls. The next is below e^(−8 width² / variance). */
const REFLECTIONS = [-2, -1, 0, 1, 2];

/** Distances from a wall are summed in legs, out to where no path comes from within one step. */
const LEGS = { perDeviation: 6, count: 48 };

/** An odd function's slope at zero, to sixth order, from its values one, two and three steps on. */
const SLOPE = [3 / 2, -3 / 10, 1 / 30];

/** The chance that a path between two log-spots touches no wall. */
export type Survival = (from: number, to: number) => number;

/**
 * Correlated assets dip together between a step's ends. So each one's chance p of touching no wall is taken as
 * p ± tilt × p (1 − p), with one sign for all assets. At p = ½ this tilt gives Sheppard's covariance, asin(ρ) / 2π.
 */
export function tiltOf(loading: number): number {
  return Math.sign(loading) * Math.sqrt((8 * Math.asin(loading ** 2)) / Math.PI);
}

/** The Brownian bridge's formula, in distances measured in vols. The walls move evenly from `start` to `end`. */
export function survivalOver(span: Span, start: Walls, end: Walls, tilt: number): Survival {
  const vol = volOver(span);
  const time = span.to - span.from;
  const [fromLower, toLower, fromUpper, toUpper] = [start.lower, end.lower, start.upper, end.upper].map((wall, at) =>
    volsFromWall(span, vol, wall, at < 2 ? 1 : -1),
  );
  const [hasLower, hasUpper] = [Number.isFinite(end.lower), Number.isFinite(end.upper)];
  const width = hasLower && hasUpper ? toLower(end.upper) : Infinity;
  const highestVol = span.model.vols[span.asset].range()[1];
  const far = (NEGLIGIBLE_EXPONENT * time * highestVol ** 2) / 2;
  let [known, below, above] = [NaN, 0, 0];
  return (from, to) => {
    if (!(to > end.lower && to < end.upper)) return 0;
    const nearLower = (from - start.lower) * (to - end.lower) < far;
    const nearUpper = (start.upper - from) * (end.upper - to) < far;
    if (!nearLower && !nearUpper) return 1;
    if (from !== known) [known, below, above] = [from, hasLower ? fromLower(from) : 0, hasUpper ? fromUpper(from) : 0];
    const lower = nearLower ? Math.exp((-2 * below * toLower(to)) / time) : 0;
    const upper = nearUpper ? Math.exp((-2 * above * toUpper(to)) / time) : 0;
    const tilted = 1 + tilt * (lower - upper);
    if (!(nearLower && nearUpper)) return tilted * (1 - lower - upper);
    const [a, b] = [(width * below) / (below + above), width / (1 + toUpper(to) / toLower(to))];
    return (
      tilted *
      REFLECTIONS.reduce((sum, turn) => {
        const shift = turn * width;
        return (
          sum + Math.exp((-2 * shift * (shift + b - a)) / time) - Math.exp((-2 * (shift + a) * (shift + b)) / time)
        );
      }, 0)
    );
  };
}

/** How far a log-spot is inside a wall, in vols. The midpoint's vol would not do across a table's kink. */
function volsFromWall(
  { from, to }: Span,
  vol: (x: number) => number,
  wall: number,
  inward: number,
): (x: number) => number {
  if (!Number.isFinite(wall)) return () => Infinity;
  const leg = (vol(wall) * Math.sqrt(to - from)) / LEGS.perDeviation;
  const inverses = Array.from({ length: LEGS.count }, (_, at) => 1 / vol(wall + inward * (at + 0.5) * leg));
  const sums = [0];
  inverses.forEach((inverse, at) => sums.push(sums[at] + leg * inverse));
  return (x) => {
    const depth = inward * (x - wall);
    const at = Math.max(Math.min(Math.floor(depth / leg), LEGS.count - 1), 0);
    return sums[at] + (depth - at * leg) * inverses[at];
  };
}

/** Where each row of a step starts, and its sign: −1 for an image, and 0 on a wall or far beyond it. */
export function imagesOf(
  { nodes, onWalls }: Pick<AssetAxis, "nodes" | "onWalls">,
  walls: Walls,
): { starts: Float64Array; signs: Int8Array } {
  const isInside = (x: number): boolean => x > walls.lower && x < walls.upper;
  const [starts, signs] = [nodes.slice(), Int8Array.from(nodes, (x) => Number(isInside(x)))];
  const [first, last] = [signs.indexOf(1), signs.lastIndexOf(1)];
  for (const [side, edge, direction] of [
    ["lower", first, -1],
    ["upper", last, 1],
  ] as const) {
    const wall = onWalls[side];
    for (let count = 1; edge >= 0 && count <= IMAGES + 1; count++) {
      const node = edge + direction * count;
      if (node < 0 || node >= nodes.length) break;
      starts[node] = wall === undefined ? 2 * walls[side] - nodes[node] : nodes[2 * wall - node];
      signs[node] = isInside(starts[node]) ? -1 : 0;
    }
  }
  return { starts, signs };
}

/**
 * Turns a row's weights, one for each of `terms` at each node, into those of the odd image of what lies inside the
 * walls. A value that is odd already is left as it is, and one that is smooth across a wall is cut off there.
 *
 * Such a value also sees that fixings leave fewer paths beside a wall than a continuous watch of it does: fewer by the
 * density's slope there, times that wall's entry in `deficits`.
 */
export function foldAtWalls(row: Float64Array, terms: number, { nodes, onWalls }: AssetAxis, deficits: Walls): void {
  for (const side of ["lower", "upper"] as const) {
    const [wall, inward] = [onWalls[side], side === "lower" ? 1 : -1];
    if (wall === undefined) continue;
    row.fill(0, wall * terms, (wall + 1) * terms);
    const deficit = deficits[side] / ((nodes[wall + 1] - nodes[wall - 1]) / 2) ** 2;
    for (let count = 1; count <= REACH; count++) {
      const [inside, image, share] = [wall + inward * count, wall - inward * count, stepUp(count, 1)];
      if (Math.min(inside, image) < 0 || Math.max(inside, image) >= nodes.length) break;
      for (let term = 0; term < terms; term++) {
        const odd = row[inside * terms + term] - row[image * terms + term];
        row[wall * terms + term] -= deficit * SLOPE[count - 1] * odd;
        row[inside * terms + term] = share * odd;
        row[image * terms + term] = (share - 1) * odd;
      }
    }
  }
}
