import { ascending, range } from "../numerics/vectors";
import { isContinuous } from "../problem/problem";
import type { Axis, Frame } from "./frame";

/** A frame with nodes. Values on it are stored with the last axis running fastest. */
export interface Mesh extends Frame {
  readonly nodes: readonly (readonly number[])[];
  readonly strides: readonly number[];
  readonly size: number;
  /** The index of today's spots. */
  readonly origin: number;
}

export function meshOf(frame: Frame, refinement: number): Mesh {
  const nodes = frame.axes.map((axis) => nodesOf(axis, refinement));
  const strides = nodes.map((_, k) => nodes.slice(k + 1).reduce((product, line) => product * line.length, 1));
  const origin = nodes.reduce((index, line, k) => index + line.indexOf(0) * strides[k], 0);
  return { ...frame, nodes, strides, size: strides[0] * nodes[0].length, origin };
}

/** Whether the first node of an axis stands for a spot of zero. It does not if a barrier cuts the axis short. */
export function startsAtZero({ axes, nodes }: Mesh, axis: number): boolean {
  return axes[axis].cash?.reachesZero === true && nodes[axis][0] === axes[axis].lowest;
}

/** The product of one factor for each axis, at every node. */
export function outerProduct(factors: readonly (readonly number[])[]): Float64Array {
  let product = Float64Array.of(1);
  for (const line of factors) {
    const next = new Float64Array(product.length * line.length);
    for (let p = 0; p < product.length; p++)
      for (let j = 0; j < line.length; j++) next[p * line.length + j] = product[p] * line[j];
    product = next;
  }
  return product;
}

/** The interval of an axis that its chosen barriers leave safe. */
export function safeRange(barriers: Axis["barriers"]): [lower: number, upper: number] {
  const levels = (direction: string): number[] =>
    barriers.filter(({ barrier }) => barrier.direction === direction).map(({ at }) => at);
  return [Math.max(...levels("down")), Math.min(...levels("up"))];
}

export function continuousBarriersOf(axis: Axis): [lower: number, upper: number] {
  return safeRange(axis.barriers.filter(({ barrier }) => isContinuous(barrier)));
}

/**
 * Nodes evenly spaced in asinh(ξ / focus) between anchors: the ends, today's spot, each barrier, the edges of
 * drops, jumps and a ridge. Refining multiplies every gap's count alike,
 * which keeps the error smooth enough to extrapolate.
 */
function nodesOf(axis: Axis, refinement: number): number[] {
  const [floor, ceiling] =
    axis.barriers[0]?.barrier.knock === "out" ? continuousBarriersOf(axis) : [-Infinity, Infinity];
  const [lowest, highest] = [Math.max(axis.lowest, floor), Math.min(axis.highest, ceiling)];
  const anchors = ascending([
    lowest,
    0,
    highest,
    ...[
      ...axis.barriers.map(({ at }) => at),
      ...(axis.cash?.edges ?? []),
      ...(axis.jumps ?? []),
      axis.ridge ?? 0,
    ].filter((at) => at > lowest && at < highest),
  ]);
  const warp = (at: number): number => Math.asinh(at / axis.focus);
  const spacing = (warp(axis.highest) - warp(axis.lowest)) / (2 * axis.intervals);
  const inner = anchors.slice(1).flatMap((end, gap) => {
    const [from, to] = [warp(anchors[gap]), warp(end)];
    const count = refinement * Math.max(1, Math.round((to - from) / spacing));
    return range(count).map((j) => (j === 0 ? anchors[gap] : axis.focus * Math.sinh(from + ((to - from) * j) / count)));
  });
  return [...inner, highest];
}
