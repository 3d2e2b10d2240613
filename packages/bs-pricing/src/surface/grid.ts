import { rankOne, type TensorTrain } from "@fullgrid/tt-core";
import { svd } from "@fullgrid/tt-core/linalg";
import type { Field } from "../field/field";

/** Where a grid's nodes lie: at node (j₀, j₁, ...), asset i has the spot `origin[i] · exp(Σₖ jₖ · logSteps[k][i])`. */
export interface SpotGrid {
  /** Nodes on each axis. The axes need not follow the assets, and there may be fewer of them. */
  readonly sizes: readonly number[];
  readonly origin: readonly number[];
  readonly logSteps: readonly (readonly number[])[];
}

/** A field's nodes as spots. With fewer axes than assets, the grid is the slice through `spots` that moves them least. */
export function gridOf({ axes, projection }: Field, spots: readonly number[]): SpotGrid {
  const directions = pseudoInverse(projection.map((row, k) => (axes[k].size > 1 ? row : row.map(() => 0))));
  const offsets = projection.map((row, k) =>
    row.reduce((z, factor, i) => z - factor * Math.log(spots[i]), axes[k].start),
  );
  return {
    sizes: axes.map((axis) => axis.size),
    origin: spots.map(
      (spot, i) => spot * Math.exp(offsets.reduce((sum, offset, k) => sum + offset * directions[k][i], 0)),
    ),
    logSteps: directions.map((direction, k) => direction.map((entry) => entry * axes[k].step)),
  };
}

/** `factor · Π Sᵢ^power` over the listed assets, which has rank one. */
export function monomial(grid: SpotGrid, factor: number, assets: readonly number[], power: number): TensorTrain {
  const atOrigin = assets.reduce((product, asset) => product * grid.origin[asset] ** power, factor);
  return rankOne(
    grid.sizes.map((length, k) => {
      const rate = power * assets.reduce((sum, asset) => sum + grid.logSteps[k][asset], 0);
      return Float64Array.from({ length }, (_, node) => (k === 0 ? atOrigin : 1) * Math.exp(rate * node));
    }),
  );
}

/** The transpose of the pseudo-inverse: row k is the move in the log-spots that adds 1 to coordinate k alone. */
function pseudoInverse(rows: readonly (readonly number[])[]): number[][] {
  const { u, values, vt } = svd({ rows: rows.length, cols: rows[0].length, data: Float64Array.from(rows.flat()) });
  const kept = [...values].filter((value) => value > 1e-13 * values[0]);
  return rows.map((row, k) =>
    row.map((_, i) =>
      kept.reduce((sum, value, m) => sum + (u.data[k * u.cols + m] * vt.data[m * vt.cols + i]) / value, 0),
    ),
  );
}
