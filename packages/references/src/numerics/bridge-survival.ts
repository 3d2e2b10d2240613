import { normalDensity } from "./normal";
import { legendreRule } from "./quadrature";
import { range } from "./vectors";

/** A corner of the mean path of a standard Brownian motion, whose drift is constant from one corner to the next. */
export interface Corner {
  readonly time: number;
  readonly mean: number;
}

/** The size of each table, and the order of the Gauss rule that fills it. */
export interface Resolution {
  readonly nodes: number;
  readonly order: number;
}

/** Half-width of a table, in deviations. It leaves six beyond the shift of a payoff that grows very fast. */
const TABLE_DEVIATIONS = 10;
/** Half-width of each integral, in deviations. The mass beyond is 3e-12, which a thousand corners can afford. */
const RULE_DEVIATIONS = 7;

/**
 * The chance that the motion stays above zero from the first corner, at time 0, to the last, against where it ends.
 * Given the place at one corner, the place at the one before is normal, and the chance of no touch between the two is a
 * formula. So each corner's table is an integral over the previous one, with no time step.
 */
export function bridgeSurvival(corners: readonly Corner[], { nodes, order }: Resolution): (end: number) => number {
  const start = corners[0].mean;
  if (start <= 0) return () => 0;
  const rule = legendreRule(order);
  let survival = (end: number): number => (end > 0 ? -Math.expm1((-2 * start * end) / corners[1].time) : 0);
  for (let k = 2; k < corners.length; k++) {
    const [before, now, earlier] = [corners[k - 1], corners[k], survival];
    const [step, share] = [now.time - before.time, before.time / now.time];
    const deviation = Math.sqrt(step * share);
    const survivalTo = (end: number): number => {
      const mean = before.mean + share * (end - now.mean);
      const lowest = Math.max(-RULE_DEVIATIONS, -mean / deviation);
      const width = Math.max(0, RULE_DEVIATIONS - lowest);
      let total = 0;
      for (let n = 0; n < order && width > 0; n++) {
        const z = lowest + (width * (1 + rule.nodes[n])) / 2;
        const place = mean + deviation * z;
        total -= rule.weights[n] * normalDensity(z) * earlier(place) * Math.expm1((-2 * place * end) / step);
      }
      return width * total;
    };
    const reach = TABLE_DEVIATIONS * Math.sqrt(now.time);
    survival = tabulate(survivalTo, Math.max(0, now.mean - reach), Math.max(0, now.mean) + reach, nodes);
  }
  return survival;
}

/** Cubics through nodes that crowd towards `lowest`. Flat beyond the ends, and zero from zero down. */
function tabulate(f: (x: number) => number, lowest: number, highest: number, intervals: number): (x: number) => number {
  const values = Float64Array.from(range(intervals + 1), (j) => f(lowest + (highest - lowest) * (j / intervals) ** 2));
  return (x) => {
    if (x <= 0) return 0;
    const place = intervals * Math.sqrt(Math.min(1, Math.max(0, (x - lowest) / (highest - lowest))));
    const j = Math.min(intervals - 2, Math.max(1, Math.floor(place)));
    const u = place - j;
    const outer = (u * (u - 1) * ((u + 1) * values[j + 2] - (u - 2) * values[j - 1])) / 6;
    return outer + ((u + 1) * (u - 2) * ((u - 1) * values[j] - u * values[j + 1])) / 2;
  };
}
