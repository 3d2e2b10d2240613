/** Where the two Gauss-Legendre points of an interval lie, as shares of it. They integrate a cubic exactly. */
export const GAUSS_SHARES = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

/** How many of the ascending nodes lie at or below a point. */
export function countUpTo(nodes: ArrayLike<number>, at: number): number {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nodes[middle] > at) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Where a point lies among ascending nodes. Beyond them it counts as the nearest. */
export function bracket(nodes: ArrayLike<number>, at: number): { below: number; above: number; share: number } {
  const count = countUpTo(nodes, at);
  const [below, above] = [Math.max(count - 1, 0), Math.min(count, nodes.length - 1)];
  return { below, above, share: above > below ? (at - nodes[below]) / (nodes[above] - nodes[below]) : 0 };
}

/** Linear between ascending nodes, and flat beyond them. */
export function piecewiseLinear(nodes: ArrayLike<number>, at: number, valueOf: (node: number) => number): number {
  const { below, above, share } = bracket(nodes, at);
  return (1 - share) * valueOf(below) + share * valueOf(above);
}
