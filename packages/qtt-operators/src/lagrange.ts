/**
 * The weights that interpolate an even grid at `position`, by the polynomial through the `points` nearest nodes, and
 * optionally those of its first and second derivatives. Near an end the stencil slides inward; a grid with fewer nodes
 * than `points` uses all it has. Allocates nothing. O(points²).
 *
 * @param position - In steps from node 0. Derivatives are per step too: divide by the step, or by its square.
 * @param size - The number of nodes in the grid.
 * @returns The first node of the stencil: weight k belongs to that node plus k.
 * @example
 * const weights = new Float64Array(4);
 * lagrangeWeights(2.5, 16, 4, weights); // 1, with weights (−1, 9, 9, −1) / 16
 */
export function lagrangeWeights(
  position: number,
  size: number,
  points: number,
  values: Float64Array,
  first?: Float64Array,
  second?: Float64Array,
): number {
  const count = Math.min(points, size);
  const start = Math.min(Math.max(Math.floor(position + 1 - count / 2), 0), size - count);
  const offset = position - start;
  let denominator = 1;
  for (let other = 1; other < count; other++) denominator *= -other;
  for (let node = 0; node < count; node++) {
    // Π (offset − other) with its derivatives by the product rule: no division, so it is exact at the nodes.
    let value = 1;
    let slope = 0;
    let curvature = 0;
    for (let other = 0; other < count; other++) {
      if (other === node) continue;
      const factor = offset - other;
      curvature = curvature * factor + 2 * slope;
      slope = slope * factor + value;
      value *= factor;
    }
    values[node] = value / denominator;
    if (first) first[node] = slope / denominator;
    if (second) second[node] = curvature / denominator;
    denominator = (denominator * (node + 1)) / (node + 1 - count);
  }
  return start;
}
