import { type Core, reverse } from "@fullgrid/tt-core";
import { multiply } from "@fullgrid/tt-core/linalg";
import { applyFactors, type Factor, mirrorFactor, UNIT_FACTOR, view } from "../local/factor";

/** `weight · operator · train`, in the direction of the sweep. A mode's size stands for the identity on it. */
export interface Product {
  readonly factors: readonly (Factor | number)[];
  readonly cores: readonly Core[];
  readonly weight: number;
}

/**
 * A product contracted with an orthonormal basis. Entry k sums over the cores on one side of bond k: those to its left
 * if the sweep has passed it, else those to its right.
 */
export type Environments = Factor[];

export function mirrorProduct({ factors, cores, weight }: Product): Product {
  const mirrored = factors.map((factor) => (typeof factor === "number" ? factor : mirrorFactor(factor)));
  return { factors: mirrored.reverse(), cores: reverse({ cores }).cores, weight };
}

export function mirrorEnvironments(environments: Environments): Environments {
  return environments.map(mirrorFactor).reverse();
}

/** The environments that a sweep to the right leaves behind, against a left-orthogonal basis. */
export function leftEnvironments(product: Product, basis: readonly Core[]): Environments {
  const environments = [UNIT_FACTOR];
  for (let k = 0; k < basis.length - 1; k++) {
    environments.push(extend(environments[k], product.factors[k], product.cores[k], basis[k]));
  }
  return [...environments, UNIT_FACTOR];
}

/** Carries a left environment over one core. */
export function extend(environment: Factor, factor: Factor | number, core: Core, basis: Core): Factor {
  const rows = basis.left * basis.size;
  // (a i, a′)ᵀ × (a i, β c) → (a′, β, c)
  const open = applyFactors([environment, factor], core.data);
  const closed = multiply(view(rows, basis.right, basis.data), view(rows, open.length / rows, open), {
    transposeA: true,
  });
  return { left: 1, rows: basis.right, cols: core.right, right: closed.cols / core.right, data: closed.data };
}
