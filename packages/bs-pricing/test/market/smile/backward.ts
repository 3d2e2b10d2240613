// The backward equation in the spot, by Crank–Nicolson. The fit solves the forward one, in another variable.
import { forwardOf, type Underlying } from "../../../src/market/underlying";
import { type LocalVolatility, meanVarianceOf } from "../../../src/market/volatility/table";
import { countUpTo } from "../../../src/numerics/interpolation";
import { meanOver } from "../../../src/numerics/step-function";
import { range } from "./surfaces";

const NODES = 300;
const STEPS = 100;

export interface Claim {
  readonly time: number;
  readonly payoff: (spot: number) => number;
  /** About the deviation of the log-spot. */
  readonly width: number;
}

/** The expectation of a payoff, with no discounting, extrapolated from two grids. */
export function expectation(table: LocalVolatility, underlying: Underlying, claim: Claim): number {
  return (4 * solve(table, underlying, claim, 2) - solve(table, underlying, claim, 1)) / 3;
}

function solve(table: LocalVolatility, underlying: Underlying, claim: Claim, fineness: number): number {
  const [{ spot, carry, cash }, { time, payoff, width }] = [underlying, claim];
  const nodes = nodesFor(forwardOf(underlying, time), width, Math.min(12 * width + 1, 9), fineness * NODES);
  const gapAt = (at: number): number => (nodes[at + 1] - nodes[at - 1]) / 2 || 0;
  let values = nodes.map((node, at) => cellMean(payoff, node, gapAt(at)));
  const breaks = [...table.times, ...carry.knots, ...cash.map((dividend) => dividend.time)].filter((at) => at < time);
  const even = range(0, Math.PI / 2, fineness * STEPS + 1).map((angle) => time * Math.sin(angle) ** 2);
  const times = [...new Set([...even, ...breaks])].sort((a, b) => b - a);
  times.slice(1).forEach((from, step) => {
    const [to, after] = [times[step], values];
    const paid = cash.find((dividend) => dividend.time === to)?.amount;
    if (paid) values = nodes.map((node) => valueAt(nodes, after, Math.max(node - paid, 0)));
    const variances = nodes.map(meanVarianceOf(table, from, to));
    values = stepBack(nodes, values, variances, meanOver(carry, from, to), to - from, step < 3 ? 1 : 0.5);
  });
  return valueAt(nodes, values, spot);
}

/** Zero, and then nodes that are closest at the centre and reach e^±reach times it. */
function nodesFor(centre: number, width: number, reach: number, count: number): number[] {
  const end = Math.asinh(reach / width);
  return [0, ...range(-end, end, count + 1).map((place) => centre * Math.exp(width * Math.sinh(place)))];
}

function cellMean(payoff: (spot: number) => number, node: number, size: number): number {
  let sum = 0;
  for (let at = 0.5; at < 100; at++) sum += payoff(node + (at / 100 - 0.5) * size);
  return sum / 100;
}

/** Quadratic interpolation. */
function valueAt(nodes: readonly number[], values: readonly number[], at: number): number {
  const i = Math.min(Math.max(countUpTo(nodes, at) - 1, 1), nodes.length - 2);
  const below = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - 1]);
  const above = (values[i + 1] - values[i]) / (nodes[i + 1] - nodes[i]);
  return (
    values[i] + (at - nodes[i]) * (below + ((above - below) * (at - nodes[i - 1])) / (nodes[i + 1] - nodes[i - 1]))
  );
}

/** The value at a spot of zero stays, and that at the top grows with the carry. */
function stepBack(
  nodes: readonly number[],
  values: readonly number[],
  variances: readonly number[],
  carry: number,
  length: number,
  implicitness: number,
): number[] {
  const [uppers, result, top] = [new Float64Array(nodes.length), values.slice(), nodes.length - 1];
  for (let i = 1; i < top; i++) {
    const down = nodes[i] - nodes[i - 1];
    const up = nodes[i + 1] - nodes[i];
    const below = (length * nodes[i] * (variances[i] * nodes[i] - carry * up)) / (down * (down + up));
    const above = (length * nodes[i] * (variances[i] * nodes[i] + carry * down)) / (up * (down + up));
    const change = below * (values[i - 1] - values[i]) + above * (values[i + 1] - values[i]);
    const pivot = 1 + implicitness * (below + above - below * uppers[i - 1]);
    uppers[i] = (implicitness * above) / pivot;
    result[i] = (values[i] + (1 - implicitness) * change + implicitness * below * result[i - 1]) / pivot;
  }
  result[top] *= Math.exp(carry * length);
  for (let i = top - 1; i > 0; i--) result[i] += uppers[i] * result[i + 1];
  return result;
}
