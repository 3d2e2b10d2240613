import { add, round, scale } from "@fullgrid/tt-core";
import type { Axis, Field } from "../../../field/field";
import type { Box } from "../grid/box";
import { fromWeighted, meshOf, toWeighted } from "../grid/mesh";
import type { Run } from "../grid/resolution";
import { resample } from "../grid/resample";

/**
 * Richardson extrapolation on the finest run's grid. Each ratio takes one more of the last runs, as far as there are
 * any, and removes the error term that falls by it. The ranks add up.
 */
export function extrapolated(runs: readonly Run[], ratios: readonly number[]): readonly Field[] {
  const [finest, ...coarser] = runs.slice(-ratios.length - 1).toReversed();
  const shares = ratios
    .slice(0, coarser.length)
    .reduce(
      (before, ratio) => [...before, 0].map((share, k) => (ratio * share - (before[k - 1] ?? 0)) / (ratio - 1)),
      [1],
    );
  return finest.fields.map((fine, state) => {
    const train = coarser.reduce(
      (sum, { fields }, k) =>
        add(sum, scale(resample(fields[state].train, axesOf(fields[state]), axesOf(fine)), shares[k + 1])),
      scale(fine.train, shares[0]),
    );
    return { ...fine, train };
  });
}

/** One date's field at lower ranks, rounded in the norm of the box that it lives on. */
export function compacted(field: Field, box: Box, tolerance: number): Field {
  if (field.timeAxis) return field;
  const bits = field.axes.map(({ size }) => Math.log2(size));
  const mesh = meshOf(box, bits);
  return { ...field, train: fromWeighted(mesh, round(toWeighted(mesh, field.train), { tolerance })) };
}

function axesOf({ timeAxis, axes }: Field): readonly Axis[] {
  return timeAxis ? [timeAxis, ...axes] : axes;
}
