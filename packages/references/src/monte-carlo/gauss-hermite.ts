import { hermiteRule, type Rule } from "../numerics/quadrature";
import { payoffFactors } from "../problem/directions";
import { around, type Goal } from "../problem/goal";
import { datesOf, type Problem } from "../problem/problem";
import type { Reference } from "../types";
import type { Integrand } from "./integrand";
import { withImportanceSampling } from "./monte-carlo";
import { smoothedIntegrand } from "./smoothed";

/** In the units of `Integrand.cost`. */
const WORK_LIMIT = 3e7;
const ORDERS = [5, 8, 11, 16, 23, 32, 45, 64, 91, 128];

/**
 * A European price by a product Gauss-Hermite rule over every factor but the first, which is integrated exactly
 * (as in Choi 2018). The uncertainty is twice the spread of the last three orders. `undefined` if the contract does
 * not allow it, or has too many factors for three orders.
 */
export function byQuadrature(problem: Problem, goal: Goal): Reference | undefined {
  const loadings = payoffFactors(problem);
  const smoothed = datesOf(problem.claim).length === 2 ? smoothedIntegrand(problem, loadings) : undefined;
  if (!smoothed) return undefined;
  const integrand = withImportanceSampling(smoothed, problem, loadings, 1);
  const orders = ORDERS.filter((order) => order ** integrand.dimensions * integrand.cost <= WORK_LIMIT * goal.effort);
  if (orders.length < 3) return undefined;

  const prices: number[] = [];
  let reference: Reference | undefined;
  for (const order of orders) {
    const price = productRule(integrand, hermiteRule(order));
    if (prices.push(price) < 3) continue;
    const spread = Math.max(...prices.slice(-3)) - Math.min(...prices.slice(-3));
    reference = around(price, 2 * spread + 1e-11 * Math.max(problem.size, price), "Gauss-Hermite quadrature", goal);
    if (reference.converged) break;
  }
  return reference;
}

function productRule({ dimensions, evaluate }: Integrand, { nodes, weights }: Rule): number {
  const [point, out] = [new Float64Array(dimensions), new Float64Array(1)];
  const over = (axis: number): number => {
    if (axis === dimensions) {
      evaluate(point, out);
      return out[0];
    }
    return nodes.reduce((total, node, k) => {
      point[axis] = node;
      return total + weights[k] * over(axis + 1);
    }, 0);
  };
  return over(0);
}
