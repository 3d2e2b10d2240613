import type { Bands } from "@fullgrid/qtt-operators";
import type { Core } from "@fullgrid/tt-core";
import { type Matrix, matrix, multiply } from "@fullgrid/tt-core/linalg";
import { addScaled } from "../../../../numerics/vectors";
import { addBanded, type Arena, fromLeft, fromRight, tall, zerosLike } from "./blocks";

/**
 * The operator L on all the assets to one side of a core, between a test basis (rows) and a train (columns). An absent
 * `unit` is the identity, and an absent `own` is zero.
 */
export interface Side<Part = Matrix> {
  readonly unit?: Part;
  /** Every term of L that lies wholly on this side. */
  readonly own?: Part;
  /** σ·∂ₓ of each asset on this side, for the terms that reach across. */
  readonly slopes: readonly { readonly asset: number; readonly slope: Part }[];
}

/** One asset's share of L. */
export interface Site {
  readonly asset: number;
  readonly own?: Bands<Float64Array>;
  readonly slope: Bands<Float64Array>;
  readonly correlation: readonly (readonly number[])[];
}

export const NO_ASSETS: Side = { slopes: [] };

export const ONE = matrix(1, 1, Float64Array.of(1));

/** The side that includes `site`, before its new test basis is applied. */
function open(side: Side, site: Site, core: Core, arena: Arena): Required<Side<Core>> {
  const unit = side.unit ? fromLeft(side.unit, core, arena) : core;
  const own = side.own ? fromLeft(side.own, core, arena) : zerosLike(unit, arena);
  if (site.own) addBanded(own, site.own, unit);
  const slopes = side.slopes.map(({ asset, slope }) => ({ asset, slope: fromLeft(slope, core, arena) }));
  if (slopes.length > 0) addBanded(own, site.slope, correlated(slopes, site.correlation[site.asset], arena));
  const slope = addBanded(zerosLike(unit, arena), site.slope, unit);
  return { unit, own, slopes: [...slopes, { asset: site.asset, slope }] };
}

/** The side that includes `site`, where the test basis has the core `basis` and the train has `core`. */
export function extend(side: Side, site: Site, basis: Core, core: Core, arena: Arena): Required<Side> {
  arena.rewind();
  const { unit, own, slopes } = open(side, site, core, arena);
  return {
    unit: tested(basis, unit),
    own: tested(basis, own),
    slopes: slopes.map(({ asset, slope }) => ({ asset, slope: tested(basis, slope) })),
  };
}

/** L times a train, in the test bases on either side of one core. The result lives in the arena. */
export function applyBetween(left: Side, site: Site, right: Side, core: Core, arena: Arena): Core {
  arena.rewind();
  const { unit, own, slopes } = open(left, site, core, arena);
  const sum = right.unit ? fromRight(own, right.unit, arena) : own;
  if (right.own) addScaled(sum.data, 1, fromRight(unit, right.own, arena).data);
  for (const { asset, slope } of right.slopes) {
    addScaled(sum.data, 1, fromRight(correlated(slopes, site.correlation[asset], arena), slope, arena).data);
  }
  return sum;
}

/** (a, i, c)ᵀ × (a, i, b) → (c, b) */
export function tested(basis: Core, block: Core): Matrix {
  return multiply(tall(basis), tall(block), { transposeA: true });
}

/** Σ ρ · slope, over the given slopes. */
function correlated(slopes: Side<Core>["slopes"], rhos: readonly number[], arena: Arena): Core {
  const sum = zerosLike(slopes[0].slope, arena);
  for (const { asset, slope } of slopes) addScaled(sum.data, rhos[asset], slope.data);
  return sum;
}
