import { hermiteGrid } from "@fullgrid/qtt-operators";
import { TERMS } from "../tuning";

/**
 * The rule of a given order for a common factor. A high Gauss-Hermite rule spends most of its points where no path goes,
 * so even points as close as its central ones take its place.
 */
export function factorRule(order: number, reach: number): { points: number[]; weights: number[] } {
  if (order <= TERMS.mostHermite) {
    const { nodes, masses } = hermiteGrid(order, 1);
    return { points: Array.from(nodes), weights: Array.from(masses) };
  }
  const step = Math.PI / Math.sqrt(order);
  const half = Math.ceil((reach + TERMS.beyondAxis) / step);
  const points = Array.from({ length: 2 * half + 1 }, (_, at) => (at - half) * step);
  const densities = points.map((point) => Math.exp(-0.5 * point ** 2));
  const total = densities.reduce((sum, density) => sum + density);
  return { points, weights: densities.map((density) => density / total) };
}
