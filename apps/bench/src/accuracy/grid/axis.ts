import { listOf } from "../random-draws";
import type { Problem } from "./problem";

/** The nodes of one Brownian motion, in its deviations at each date. */
export interface Axis {
  readonly even: boolean;
  /** The most that the logarithm of the payoff grows per deviation. */
  readonly growth: number;
  readonly nodes: readonly number[];
}

/** The first levels have this many Gauss-Hermite nodes. Odd and even counts err on opposite sides of a kink. */
const HERMITE_NODES = [2, 3, 4, 5, 8, 11];
/** Later levels are evenly spaced. The first axis always is. */
export const FIRST_EVEN_LEVEL = HERMITE_NODES.length;
const [FIRST_SPACING, SPACING_RATIO] = [0.5, 1.3];
/** Each level also reaches farther, so that its change in price shows what the ends cut off. */
const [FIRST_DEVIATIONS, EXTRA_DEVIATIONS] = [4.8, 0.1];
/** The compiled pricer takes the first axis this many nodes at a time. */
const LANES = 4;

export function axisOf(problem: Problem, axis: number, level: number): Axis {
  const shifts = growthsOf(problem).map((loadings) => loadings[axis] * Math.sqrt(problem.rights.maturity));
  const growth = Math.max(0, ...shifts.map(Math.abs));
  if (level < FIRST_EVEN_LEVEL) return { even: false, growth, nodes: hermiteRoots(HERMITE_NODES[level]) };
  const spacing = FIRST_SPACING / SPACING_RATIO ** (level - FIRST_EVEN_LEVEL);
  const deviations = FIRST_DEVIATIONS + EXTRA_DEVIATIONS * (level - FIRST_EVEN_LEVEL);
  const [lowest, highest] = [Math.min(0, ...shifts) - deviations, Math.max(0, ...shifts) + deviations];
  const multiple = axis === 0 ? LANES : 1;
  const count = multiple * Math.ceil(((highest - lowest) / spacing + 1) / multiple);
  return { even: true, growth, nodes: listOf(count, (j) => lowest + j * spacing) };
}

/** The first level whose nodes are at most this far apart. */
export function levelWith(spacing: number): number {
  return FIRST_EVEN_LEVEL + Math.max(0, Math.ceil(Math.log(FIRST_SPACING / spacing) / Math.log(SPACING_RATIO)));
}

/** The loadings of the assets that the payoff grows with. Its mean comes from that many deviations off centre. */
function growthsOf({ shape, sign, assets }: Problem): (readonly number[])[] {
  if (shape === "min" && sign > 0)
    return [assets.map(({ loadings }) => loadings).reduce((a, b) => (Math.hypot(...a) < Math.hypot(...b) ? a : b))];
  const unbounded = ["basket", "max", "straddle", "root-of-basket"].includes(shape);
  return assets.filter(({ weight }) => unbounded && sign * weight > 0).map(({ loadings }) => loadings);
}

/** By bisection between the roots of the polynomial before, with which they interlace. */
function hermiteRoots(degree: number): number[] {
  if (degree === 0) return [];
  const ends = [-degree, ...hermiteRoots(degree - 1), degree];
  return listOf(degree, (k) => {
    let [low, high] = [ends[k], ends[k + 1]];
    while (high - low > 1e-14) {
      const middle = (low + high) / 2;
      if (hermite(degree, middle) * hermite(degree, low) > 0) low = middle;
      else high = middle;
    }
    return low;
  });
}

function hermite(degree: number, x: number): number {
  let [previous, value] = [0, 1];
  for (let n = 0; n < degree; n++) [previous, value] = [value, x * value - n * previous];
  return value;
}
