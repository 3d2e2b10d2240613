import { matrix, solve } from "@fullgrid/tt-core/linalg";

/**
 * Richardson's weights for the last few of some results, whose steps are given coarsest first. They cancel the error
 * terms of the given powers of the step, the lowest first, as far as there are results with distinct steps.
 */
export function richardsonWeights(steps: readonly number[], orders: readonly number[]): number[] {
  const cancelled = orders.slice(0, new Set(steps).size - 1);
  if (cancelled.length === 0) return [1];
  const used = steps.slice(-cancelled.length - 1);
  const powers = [0, ...cancelled].flatMap((order) => used.map((step) => step ** order));
  const sums = used.map((_, row) => Number(row === 0));
  return Array.from(solve(matrix(used.length, used.length, powers), matrix(used.length, 1, sums)).data);
}
